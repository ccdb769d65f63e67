package org.diffeoj.kernel;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides which {@link Kernels} run. The vector path is faster once Java has compiled it, which
 * takes about a second. So it is taken as soon as the process has enough work to pay for that.
 *
 * <p>The system property {@code diffeoj.kernels}, {@code scalar} or {@code vector}, overrides this.
 */
public final class KernelChoice {
  private static final String MODULE = "jdk.incubator.vector";
  private static final String ASKED = System.getProperty("diffeoj.kernels", "");

  /** On Java 21 the vector path gains nothing, and on 17 it is far slower. */
  private static final int FIRST_FAST_JAVA = 25;

  /** The pixels that a registration at default settings must have for it to pay. */
  private static final long BREAK_EVEN = 4_000_000;

  private static final AtomicLong EXPECTED = new AtomicLong();

  private static volatile Kernels active =
      ASKED.equals("vector") ? fastest() : ScalarKernels.INSTANCE;

  private KernelChoice() {}

  static Kernels active() {
    return active;
  }

  /** Announces work like that of registering so many pixels. */
  public static void expect(double pixels) {
    long work = (long) Math.min(pixels, BREAK_EVEN);
    long before = EXPECTED.getAndAdd(work);
    boolean pays = before < BREAK_EVEN && before + work >= BREAK_EVEN;
    if (pays && ASKED.isEmpty() && Runtime.version().feature() >= FIRST_FAST_JAVA) {
      active = fastest();
    }
  }

  private static Kernels fastest() {
    return vector().orElse(ScalarKernels.INSTANCE);
  }

  /** Empty if Java or the processor lacks what it needs. */
  static Optional<Kernels> vector() {
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        // The standalone jar's manifest allows this. Unlike --add-modules, it prints no warning,
        // and costs a short run nothing.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      return Optional.of(
          Class.forName("org.diffeoj.kernel.VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return Optional.empty();
    }
  }
}
