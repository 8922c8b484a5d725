package io.coopsdr.node.traffic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.LinkFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Delivers the messages of a pipe or of datagrams, whole and in order. A segment goes out as soon
 * as those before it have; after a hole, the rest of the block waits for the repair symbols.
 */
final class StreamSink implements Sink {
  private final Outlet.Messages out;
  private final boolean datagrams;
  private final boolean gapsAllowed;
  private final MessageDigest digest = FileLayout.sha256();
  private final TreeMap<Integer, byte[]> block = new TreeMap<>();
  private final ByteBuffer partial = ByteBuffer.allocate(2 + Intake.MAX_MESSAGE_BYTES);
  private int blockStart;
  private int nextSegment;
  private boolean inStep = true;
  private boolean complete;
  private long segmentsLost;
  private long messages;
  private long bytes;

  StreamSink(Outlet.Messages out, boolean datagrams, boolean skipGaps) {
    this.out = out;
    this.datagrams = datagrams;
    gapsAllowed = datagrams || skipGaps;
  }

  @Override
  public void accept(LinkFrame frame) throws IOException {
    if (frame.type() == LinkFrame.Type.END) {
      end(frame.body());
      return;
    }
    StreamSymbol symbol = StreamSymbol.parse(frame.body()).orElse(null);
    if (symbol == null) {
      return;
    }
    if (symbol.firstSegment() != blockStart) {
      giveUpBlock();
      blockStart = symbol.firstSegment();
    }
    block.put(symbol.index(), symbol.bytes());
    int k = symbol.dataSymbols();
    int usable = block.headMap(k).size() + block.tailMap(ErasureCode.MAX_SYMBOLS).size();
    if (usable >= k && block.headMap(k).size() < k) {
      byte[][] data = ErasureCode.decode(k, block);
      for (int index = 0; index < k; index++) {
        block.put(index, data[index]);
      }
    }
    if (blockStart - nextSegment > 0) {
      skipTo(blockStart);
    }
    for (var data = block.headMap(ErasureCode.MAX_SYMBOLS); ; ) {
      byte[] segment = data.get(nextSegment - blockStart);
      if (segment == null) {
        return;
      }
      deliver(segment);
    }
  }

  /** Delivers what is left of a block that can no longer be repaired. */
  private void giveUpBlock() throws IOException {
    for (Map.Entry<Integer, byte[]> segment : block.headMap(ErasureCode.MAX_SYMBOLS).entrySet()) {
      int number = blockStart + segment.getKey();
      if (number - nextSegment >= 0) {
        skipTo(number);
        deliver(segment.getValue());
      }
    }
    block.clear();
  }

  private void skipTo(int number) throws IOException {
    if (number == nextSegment) {
      return;
    } else if (!gapsAllowed) {
      throw new LostDataException(
          "the stream is cut short after "
              + bytes
              + " bytes, since more frames were lost than could be repaired; raise source.repair,"
              + " or set destination.skip_gaps to go on past holes");
    }
    segmentsLost += Integer.toUnsignedLong(number - nextSegment);
    nextSegment = number;
    inStep = false;
    partial.clear();
  }

  private void deliver(byte[] segment) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(segment);
    int header = StreamSymbol.SEGMENT_HEADER_BYTES;
    if (segment.length < header || header + in.getChar(0) > segment.length) {
      skipTo(nextSegment + 1);
      return;
    }
    nextSegment++;
    int end = header + in.getChar(0);
    for (int n = inStep ? header : header + in.getChar(2); n < end; n++) {
      inStep = true;
      partial.put(segment[n]);
      if (partial.position() == 2 + partial.getChar(0)) {
        byte[] message = Arrays.copyOfRange(partial.array(), 2, partial.position());
        partial.clear();
        out.write(message);
        digest.update(message);
        messages++;
        bytes += message.length;
      }
    }
  }

  private void end(byte[] body) throws IOException {
    if (body.length >= 4) {
      giveUpBlock();
      skipTo(ByteBuffer.wrap(body).getInt());
      complete = MessageDigest.isEqual(digest.digest(), Arrays.copyOfRange(body, 4, body.length));
    }
  }

  @Override
  public boolean isComplete() {
    return complete;
  }

  @Override
  public long bytesDelivered() {
    return bytes;
  }

  @Override
  public boolean canStartOver() {
    return gapsAllowed || bytes == 0 || out.canTakeBack();
  }

  @Override
  public void finish() throws IOException {
    giveUpBlock();
    if (!complete && !gapsAllowed) {
      throw new LostDataException(
          "the stream broke off after " + bytes + " bytes, before the source had reached its end");
    }
    out.finish();
  }

  @Override
  public void report(ObjectNode status) {
    status.put("segments_lost", segmentsLost);
    if (datagrams) {
      status.put("datagrams_delivered", messages);
    }
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
