package io.coopsdr.rx;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Resequencer;
import io.coopsdr.node.traffic.LostDataException;
import io.coopsdr.node.traffic.Sink;
import io.coopsdr.node.traffic.Traffic;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The frames of one start of the source, put in order and handed to the user's output. */
final class Session implements AutoCloseable {
  private final int id;
  private final Config config;
  private final Resequencer order;
  private LinkFrame.Type type = LinkFrame.Type.IDLE;
  private @Nullable Sink sink;
  private int nextSequence;
  private boolean ended;
  private long framesLost;
  private long patternBytes;

  /**
   * @param firstSequence the first frame that was sent while the destination listened
   */
  Session(int id, int firstSequence, Config config) {
    this.id = id;
    this.config = config;
    order = new Resequencer(firstSequence);
    nextSequence = firstSequence;
  }

  int id() {
    return id;
  }

  Resequencer order() {
    return order;
  }

  /** The kind of traffic, or {@code IDLE} before any has come. */
  LinkFrame.Type type() {
    return type;
  }

  /** Whether the source's end mark has been reached. */
  boolean hasEnded() {
    return ended;
  }

  /** Hands over the frames whose turn has come at this time. */
  void release(long nowSample) throws IOException {
    for (LinkFrame frame = order.poll(nowSample); frame != null; frame = order.poll(nowSample)) {
      framesLost += frame.sequence() - nextSequence;
      nextSequence = frame.sequence() + 1;
      boolean isEnd = frame.type() == LinkFrame.Type.END;
      ended |= isEnd;
      // An empty pipe sends nothing but its end, which is the only kind of end with a body.
      if (type == LinkFrame.Type.IDLE && frame.body().length > 0) {
        type = isEnd ? LinkFrame.Type.STREAM : frame.type();
        sink = Traffic.sink(config, type).orElse(null);
      }
      if (frame.type() == LinkFrame.Type.PATTERN) {
        patternBytes += frame.body().length;
      } else if (sink != null && (isEnd || frame.type() == type)) {
        sink.accept(frame);
      }
    }
  }

  long framesLost() {
    return framesLost;
  }

  long bytesDelivered() {
    return sink == null ? patternBytes : sink.bytesDelivered();
  }

  boolean isComplete() {
    return sink != null && sink.isComplete();
  }

  boolean canStartOver() {
    return sink == null || sink.canStartOver();
  }

  /** Whether data is arriving that has nowhere to go. */
  boolean lacksOutput() {
    return sink == null && type != LinkFrame.Type.IDLE && type != LinkFrame.Type.PATTERN;
  }

  /** Ends the session, and throws an exception that says what is missing if anything is. */
  void finish() throws IOException {
    release(Long.MAX_VALUE);
    if (sink != null) {
      sink.finish();
    } else if (Traffic.hasOutput(config)) {
      throw new LostDataException(
          switch (type) {
            case IDLE -> "nothing was written: all of the source's data is missing";
            case PATTERN -> "nothing was written: the source sent its test pattern; give it --send";
            case DATAGRAMS -> "nothing was written: datagrams need --udp-out or --output -";
            default -> "nothing was written: a file needs --output";
          });
    }
  }

  void report(ObjectNode status) {
    if (sink != null) {
      sink.report(status);
    }
  }

  @Override
  public void close() throws IOException {
    if (sink != null) {
      sink.close();
    }
  }
}
