package io.coopsdr.radio.internal.soapy;

import java.math.BigDecimal;
import java.math.MathContext;

/** The values that a setting can have. A step of 0 means any. */
record Span(double min, double max, double step) {
  /** The lowest value from {@code wanted} up, which is beyond {@link #max} if there is none. */
  double atLeast(double wanted) {
    double value = Math.max(min, wanted);
    return step > 0 ? min + Math.ceil((value - min) / step - 1e-9) * step : value;
  }

  /** A value for a message, without idle digits. */
  static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(7)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  @Override
  public String toString() {
    return number(min) + " to " + number(max);
  }
}
