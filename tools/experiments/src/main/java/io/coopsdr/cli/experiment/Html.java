package io.coopsdr.cli.experiment;

import java.util.Locale;

/** A piece of markup. Text can get into one only by being escaped. */
final class Html {
  private final StringBuilder markup = new StringBuilder();

  /**
   * Appends a template in which each {@code {}} takes an argument: another {@code Html} as it is, a
   * {@code Double} to one decimal place, and anything else as text.
   */
  Html add(String template, Object... arguments) {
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
        escape(arguments[n].toString());
      }
      markup.append(pieces[n + 1]);
    }
    return this;
  }

  private void escape(String text) {
    for (int n = 0; n < text.length(); n++) {
      char c = text.charAt(n);
      if ("<>&\"'".indexOf(c) >= 0) {
        markup.append("&#").append((int) c).append(';');
      } else {
        markup.append(c);
      }
    }
  }

  @Override
  public String toString() {
    return markup.toString();
  }
}
