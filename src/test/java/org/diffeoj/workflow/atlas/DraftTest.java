package org.diffeoj.workflow.atlas;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.Supplier;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.register.Verdict;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;

class DraftTest {
  private static final Geometry SIZE = Geometry.of(120, 100);

  @Test
  void aStrangerInTheMeanDoesNotVouchForItself() {
    Supplier<DeformationMap> placed = () -> DeformationMap.identity(SIZE);
    Draft draft =
        new Draft(
            SIZE.size(),
            Map.of(0, placed, 1, placed, 2, placed),
            i -> Pair.photograph(SIZE, 0.02, i, Scene.clouds(i == 2 ? 9 : 1, 5)),
            null);

    assertThat(draft.registration(0).run().verdict()).isEqualTo(Verdict.GOOD);
    assertThat(draft.registration(2).run().verdict()).isNotEqualTo(Verdict.GOOD);
  }
}
