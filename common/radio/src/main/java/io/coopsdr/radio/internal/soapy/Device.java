package io.coopsdr.radio.internal.soapy;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import com.sun.jna.StringArray;
import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** An open radio and its streams. Closing it turns the transmitter down and then off. */
final class Device implements Closeable {
  /** A call that makes a list, and writes its length. */
  interface Listing {
    @Nullable Pointer list(LibSoapy calls, Pointer device, long[] count);
  }

  private final SoapyLibrary library;
  private final LibSoapy calls;
  private final Control control;
  private final Pointer handle;
  private final List<SampleStream> streams = new ArrayList<>();
  private @Nullable Closeable turnDown;
  private boolean closed;

  Device(SoapyLibrary library, Control control, Pointer handle) {
    this.library = library;
    this.control = control;
    this.handle = handle;
    calls = library.calls();
  }

  Driver driver() {
    return Driver.of(control.name());
  }

  String about(String predicate) {
    return control.about(predicate);
  }

  IOException failure(String predicate) {
    return control.failure(predicate);
  }

  <T> T ask(String what, BiFunction<LibSoapy, Pointer, T> call) throws IOException {
    return control.ask(what, () -> call.apply(calls, handle));
  }

  void tell(String what, ToIntBiFunction<LibSoapy, Pointer> call) throws IOException {
    control.tell(what, () -> call.applyAsInt(calls, handle));
  }

  String text(String what, BiFunction<LibSoapy, Pointer, Pointer> call) throws IOException {
    Pointer text = ask(what, call);
    String copy = text.getString(0);
    calls.libraryFree(text);
    return copy;
  }

  List<String> names(String what, Listing call) throws IOException {
    long[] count = {0};
    return ask(what, (c, d) -> library.takeStrings(call.list(c, d, count), count[0]));
  }

  List<Span> spans(String what, Listing call) throws IOException {
    return ask(
        what,
        (c, d) -> {
          long[] count = {0};
          Pointer list = call.list(c, d, count);
          List<Span> spans = new ArrayList<>();
          for (long n = 0; list != null && n < count[0]; n++) {
            double[] values = list.getDoubleArray(n * 3 * Double.BYTES, 3);
            spans.add(new Span(values[0], values[1], values[2]));
          }
          c.libraryFree(list);
          return spans;
        });
  }

  int channels(int direction) throws IOException {
    return ask("count its channels", (c, d) -> (int) c.getNumChannels(d, direction));
  }

  boolean isFullDuplex(int channel) throws IOException {
    return ask("say if it is full duplex", (c, d) -> c.getFullDuplex(d, LibSoapy.TX, channel) != 0);
  }

  /** A driver that fails to answer this seems to say yes. */
  boolean claimsTime() {
    try {
      return ask("say if it keeps time", (c, d) -> c.hasHardwareTime(d, "") != 0);
    } catch (IOException e) {
      return false;
    }
  }

  /** Says how to bring the transmitter's gain down, which is then the first step of closing. */
  synchronized void turnDownBy(Closeable action) {
    turnDown = action;
  }

  synchronized SampleStream stream(int direction, int firstChannel, int count, Arguments given)
      throws IOException {
    Arguments arguments = driver().streamArguments(count).with(given);
    StringArray keys = new StringArray(arguments.pairs().keySet().toArray(String[]::new));
    StringArray values = new StringArray(arguments.pairs().values().toArray(String[]::new));
    Memory kwargs = new Memory(LibSoapy.KWARGS_BYTES);
    kwargs.setLong(0, arguments.pairs().size());
    kwargs.setPointer(Long.BYTES, keys);
    kwargs.setPointer(2L * Long.BYTES, values);
    long[] channels = LongStream.range(firstChannel, firstChannel + count).toArray();
    Pointer stream;
    try {
      stream =
          ask(
              "set up a stream",
              (c, d) -> c.setupStream(d, direction, "CF32", channels, count, kwargs));
    } finally {
      Reference.reachabilityFence(keys);
      Reference.reachabilityFence(values);
    }
    long mtu = ask("give its transfers' size", (c, d) -> c.getStreamMTU(d, stream));
    SampleStream opened = new SampleStream(this, calls, handle, stream, count, mtu);
    streams.add(direction == LibSoapy.TX ? 0 : streams.size(), opened);
    return opened;
  }

  /** Tries every step, whichever fail. A stream whose thread is stuck is stopped, but not freed. */
  @Override
  public synchronized void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    control.hurry();
    streams.forEach(SampleStream::refuseCalls);
    List<Closeable> steps = new ArrayList<>();
    if (turnDown != null) {
      steps.add(turnDown);
    }
    steps.addAll(streams);
    steps.add(this::release);
    IOException first = null;
    for (Closeable step : steps) {
      try {
        step.close();
      } catch (IOException e) {
        first = first == null ? e : first;
      }
    }
    control.close();
    if (first != null) {
      throw new IOException(
          first.getMessage() + (turnDown == null ? "" : "; if it may still be sending, unplug it"),
          first);
    }
  }

  private void release() throws IOException {
    if (streams.stream().allMatch(SampleStream::isIdle)) {
      library.released(handle);
      tell("close", LibSoapy::unmake);
    }
  }
}
