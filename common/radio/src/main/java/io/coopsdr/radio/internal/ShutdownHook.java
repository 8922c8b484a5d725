package io.coopsdr.radio.internal;

/** Work that the JVM does if it ends between {@link #add} and {@link #remove}. */
public final class ShutdownHook {
  private final Thread thread;

  public ShutdownHook(String name, Runnable work) {
    thread = new Thread(work, name);
  }

  public void add() {
    Runtime.getRuntime().addShutdownHook(thread);
  }

  /** Does nothing if the hook was never added, or has begun. */
  public void remove() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
    } catch (IllegalStateException shuttingDown) {
      // The hook finds its work done.
    }
  }
}
