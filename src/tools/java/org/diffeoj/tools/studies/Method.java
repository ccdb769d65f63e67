package org.diffeoj.tools.studies;

import java.math.BigDecimal;
import org.diffeoj.settings.Scheme;

/** A transport scheme with its CFL number, such as the paper's SL(5). */
public record Method(Scheme scheme, double cfl) {
  public static final Method RK2 = new Method(Scheme.RK2, 0.2);
  public static final Method RK2A = new Method(Scheme.RK2A, 0.2);

  public static Method sl(double cfl) {
    return new Method(Scheme.SL, cfl);
  }

  @Override
  public String toString() {
    return scheme + "(" + BigDecimal.valueOf(cfl).stripTrailingZeros().toPlainString() + ")";
  }
}
