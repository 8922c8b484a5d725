package io.coopsdr.lab.internal;

import java.util.Locale;
import org.owasp.encoder.Encode;

/** A piece of markup. Text can get into one only by being escaped. */
public final class Html {
  private final StringBuilder markup = new StringBuilder();

  /**
   * Appends a template in which each {@code {}} takes an argument: another {@code Html} as it is, a
   * {@code Double} to one decimal place, and anything else as text.
   */
  public Html add(String template, Object... arguments) {
    String[] pieces = template.split("\\{}", -1);
    if (pieces.length != arguments.length + 1) {
      throw new IllegalArgumentException(arguments.length + " arguments for " + template);
    }
    markup.append(pieces[0]);
    for (int n = 0; n < arguments.length; n++) {
      if (arguments[n] instanceof Html inner) {
        markup.append(inner.markup);
      } else if (arguments[n] instanceof Double number) {
        markup.append(String.format(Locale.ROOT, "%.1f", number));
      } else {
        markup.append(Encode.forHtml(arguments[n].toString()));
      }
      markup.append(pieces[n + 1]);
    }
    return this;
  }

  @Override
  public String toString() {
    return markup.toString();
  }
}
