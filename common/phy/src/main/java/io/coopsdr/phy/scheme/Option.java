package io.coopsdr.phy.scheme;

/**
 * A setting that a scheme declares.
 *
 * @param name in lower case with hyphens, without the leading dashes
 * @param defaultValue as a user would type it; {@code "false"} makes the option a flag, and an
 *     empty text leaves it unset
 * @param description one sentence for help texts
 */
public record Option(String name, String defaultValue, String description) {
  /** An option that is off unless it is named. */
  public static Option flag(String name, String description) {
    return new Option(name, "false", description);
  }

  public boolean isFlag() {
    return defaultValue.equals("false");
  }
}
