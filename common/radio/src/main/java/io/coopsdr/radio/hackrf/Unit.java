package io.coopsdr.radio.hackrf;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.ToIntBiFunction;

/**
 * An open HackRF, and the only way to call the library on it. Its control requests have no timeout,
 * so each runs on a thread of the unit's own, which is left behind if the unit stops answering.
 */
final class Unit implements AutoCloseable {
  private static final long CALL_NANOS = 2_000_000_000L;

  private final LibHackRf library;
  private final String serial;
  private final ExecutorService caller;
  private final Pointer handle;
  private volatile boolean wedged;

  Unit(LibHackRf library, String serial) throws IOException {
    this.library = library;
    this.serial = serial;
    caller =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread thread = new Thread(task, "hackrf-control");
              thread.setDaemon(true);
              return thread;
            });
    PointerByReference opened = new PointerByReference();
    int code = within("open", () -> library.openBySerial(serial, opened));
    if (code != LibHackRf.SUCCESS) {
      caller.shutdown();
      // The library reports a lack of permission as "not found", and a unit in use as a USB error.
      throw switch (code) {
        case LibHackRf.ERROR_NOT_FOUND -> new IOException(HackRfLibrary.NO_PERMISSION);
        case LibHackRf.ERROR_BUSY, LibHackRf.ERROR_LIBUSB ->
            new HackRfLibrary.InUseException(
                name()
                    + " is in use; stop the other program, or give each node its own hackrf.serial");
        default -> failure("cannot be opened (" + library.errorName(code) + "); plug it in again");
      };
    }
    handle = opened.getValue();
  }

  /**
   * Opens a unit that is off. A killed program leaves its radio as it was, and the library will
   * stop only a stream that it began itself, or else on closing.
   */
  static Unit openSwitchedOff(LibHackRf library, String serial) throws IOException {
    new Unit(library, serial).close();
    return new Unit(library, serial);
  }

  /** An error that names this unit, followed by {@code problem}. */
  IOException failure(String problem) {
    return new IOException(name() + " " + problem);
  }

  private String name() {
    return "HackRF " + serial.substring(Math.max(0, serial.length() - 8));
  }

  /** Makes a call, and returns whatever code it gives. */
  int ask(String what, ToIntBiFunction<LibHackRf, Pointer> call) throws IOException {
    return within(what, () -> call.applyAsInt(library, handle));
  }

  /** Makes a call that must succeed. Values are checked beforehand, so a failure is USB's. */
  void call(String what, ToIntBiFunction<LibHackRf, Pointer> call) throws IOException {
    int code = ask(what, call);
    if (code != LibHackRf.SUCCESS) {
      throw failure(
          "was lost: it failed to "
              + what
              + " ("
              + library.errorName(code)
              + "); check its USB cable and power");
    }
  }

  private int within(String what, Callable<Integer> call) throws IOException {
    try {
      if (!wedged) {
        Future<Integer> result = caller.submit(call);
        for (Patience patience = new Patience(CALL_NANOS); !patience.isExhausted(); ) {
          try {
            return result.get(Patience.SLICE_NANOS, TimeUnit.NANOSECONDS);
          } catch (TimeoutException notYet) {
            // The loop decides when to give up.
          }
        }
      }
      wedged = true;
      throw failure("did not answer when asked to " + what + "; unplug it and plug it in again");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while a HackRF was asked to " + what);
    } catch (ExecutionException | RejectedExecutionException e) {
      throw new IOException("libhackrf could not " + what + ": " + e.getMessage(), e);
    }
  }

  boolean hasClockInput() throws IOException {
    byte[] present = new byte[1];
    call("check CLKIN", (lib, dev) -> lib.getClkinStatus(dev, present));
    return present[0] != 0;
  }

  /** The library's close also turns the radio off. A wedged unit gets it if it ever answers. */
  @Override
  public synchronized void close() throws IOException {
    if (caller.isShutdown()) {
      return;
    }
    try {
      if (wedged) {
        caller.execute(() -> library.close(handle));
      } else {
        ask("close", LibHackRf::close);
      }
    } finally {
      caller.shutdown();
    }
  }
}
