package io.coopsdr.radio.internal.soapy;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/**
 * Makes one radio's control calls on a thread of their own, so that a driver that never returns
 * gives an error. The library keeps its error for each thread, so that is read there too.
 */
final class Control implements AutoCloseable {
  /** A LimeSDR calibrates itself within some calls. */
  private static final double CALL_SECONDS = 10;

  private static final double CLOSING_CALL_SECONDS = 3;

  private final LibSoapy calls;
  private final Arguments name;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> daemon(task, "soapy-control"));
  private volatile double callSeconds = CALL_SECONDS;
  private volatile boolean stuck;

  Control(LibSoapy calls, Arguments name) {
    this.calls = calls;
    this.name = name;
  }

  static Thread daemon(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Makes a call; {@code what} completes "could not". An interrupt does not cut the wait short. */
  <T> T ask(String what, Supplier<T> call) throws IOException {
    return ask(what, callSeconds, call);
  }

  <T> T ask(String what, double seconds, Supplier<T> call) throws IOException {
    if (stuck || thread.isShutdown()) {
      throw failure("could not " + what + ": it " + (stuck ? "does not answer" : "is closed"));
    }
    try {
      return CompletableFuture.supplyAsync(() -> checked(call), thread)
          .orTimeout(Math.round(1000 * seconds), TimeUnit.MILLISECONDS)
          .join();
    } catch (CompletionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      stuck = cause instanceof TimeoutException;
      throw failure(
          "could not " + what + ": " + (stuck ? "it does not answer" : cause.getMessage()));
    }
  }

  private <T> T checked(Supplier<T> call) {
    T result = call.get();
    if (calls.lastStatus() != 0) {
      throw new IllegalStateException(calls.lastError());
    }
    return result;
  }

  /** Makes a call that returns an error code. */
  void tell(String what, IntSupplier call) throws IOException {
    int code = ask(what, call::getAsInt);
    if (code != 0) {
      throw failure("could not " + what + ": " + calls.libraryErrToStr(code));
    }
  }

  /** Shortens the wait for the calls that close a radio, which may be lost already. */
  void hurry() {
    callSeconds = CLOSING_CALL_SECONDS;
  }

  /** Completes the sentence "the radio". */
  String about(String predicate) {
    return "the radio " + name + " " + predicate;
  }

  IOException failure(String predicate) {
    return new IOException(about(predicate));
  }

  Arguments name() {
    return name;
  }

  @Override
  public void close() {
    thread.shutdown();
  }
}
