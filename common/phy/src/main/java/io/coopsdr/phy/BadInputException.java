package io.coopsdr.phy;

/**
 * A setting, argument or input file that the user has to change. The message names the cause and
 * the cure; the programs print it alone and exit with status 2.
 */
public class BadInputException extends IllegalArgumentException {
  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
