package org.diffeoj.workflow.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class LanesTest {
  @Test
  void smallPairsShareTheThreadsAndALargeOneHasThemAll() {
    Lanes lanes = new Lanes(8, 9);
    int[] shares = new int[9];
    AtomicInteger busy = new AtomicInteger();

    lanes.forEach(
        pair ->
            lanes.run(
                pair == 4 ? Long.MAX_VALUE : 1000,
                threads -> {
                  assertThat(busy.addAndGet(threads)).isLessThanOrEqualTo(8);
                  shares[pair] += threads;
                  LockSupport.parkNanos(5_000_000);
                  busy.addAndGet(-threads);
                }));

    assertThat(shares).containsExactly(2, 2, 2, 2, 8, 2, 2, 2, 2);
  }
}
