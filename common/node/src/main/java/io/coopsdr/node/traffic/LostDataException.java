package io.coopsdr.node.traffic;

import java.io.IOException;

/** A transfer did not arrive whole. Unlike a fault of the output, it does not doom the next one. */
public final class LostDataException extends IOException {
  private static final long serialVersionUID = 1;

  public LostDataException(String message) {
    super(message);
  }
}
