package io.coopsdr.node.traffic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.LinkFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Packs messages into segments and sends each at once. Repair symbols follow when a block is full,
 * or when it has been open for a while and the input pauses.
 */
final class StreamFeed implements Feed {
  private static final int BLOCK_SEGMENTS = 64;
  private static final int OPEN_SLOTS = 32;
  private static final int SMALLEST_PROTECTED_BLOCK = 24;

  private final Intake intake;
  private final int segmentBytes;
  private final double repairRatio;
  private final MessageDigest digest = FileLayout.sha256();
  private final List<byte[]> block = new ArrayList<>();
  private ByteBuffer unsent = ByteBuffer.allocate(0);
  private byte @Nullable [] endBody;
  private int firstSegment;
  private int slotsOpen;
  private int repairsSent;
  private long repairFrames;

  StreamFeed(Intake intake, int bodyBytes, double repairRatio) {
    this.intake = intake;
    this.repairRatio = repairRatio;
    segmentBytes = bodyBytes - StreamSymbol.HEADER_BYTES;
  }

  @Override
  public LinkFrame.Type type() {
    return intake.hasDatagrams() ? LinkFrame.Type.DATAGRAMS : LinkFrame.Type.STREAM;
  }

  @Override
  public byte[] next() throws IOException {
    if (repairsSent == 0 && block.size() < BLOCK_SEGMENTS) {
      slotsOpen = block.isEmpty() ? 0 : slotsOpen + 1;
      byte[] segment = nextSegment();
      if (segment.length > StreamSymbol.SEGMENT_HEADER_BYTES) {
        block.add(segment);
        return new StreamSymbol(firstSegment, block.size() - 1, 0, segment).toBody();
      } else if (block.isEmpty() || (slotsOpen < OPEN_SLOTS && !intake.isFinished())) {
        return new byte[0];
      }
    }
    int repairs = ErasureCode.repairCount(block.size(), SMALLEST_PROTECTED_BLOCK, repairRatio);
    if (repairs == 0) {
      closeBlock();
      return next();
    }
    repairFrames++;
    int index = ErasureCode.MAX_SYMBOLS + repairsSent++;
    var symbol =
        new StreamSymbol(firstSegment, index, block.size(), ErasureCode.repair(index, block));
    if (repairsSent == repairs) {
      closeBlock();
    }
    return symbol.toBody();
  }

  private void closeBlock() {
    firstSegment += block.size();
    block.clear();
    repairsSent = 0;
  }

  private byte[] nextSegment() throws IOException {
    int header = StreamSymbol.SEGMENT_HEADER_BYTES;
    ByteBuffer segment = ByteBuffer.allocate(segmentBytes).position(header);
    int firstStart = StreamSymbol.NO_MESSAGE_START;
    while (segment.hasRemaining()) {
      if (!unsent.hasRemaining()) {
        byte[] message = intake.poll();
        if (message == null) {
          break;
        }
        digest.update(message);
        unsent = ByteBuffer.allocate(2 + message.length);
        unsent.putShort((short) message.length).put(message).flip();
        firstStart = Math.min(firstStart, segment.position() - header);
      }
      int count = Math.min(unsent.remaining(), segment.remaining());
      segment.put(unsent.array(), unsent.position(), count);
      unsent.position(unsent.position() + count);
    }
    segment.putShort(0, (short) (segment.position() - header)).putShort(2, (short) firstStart);
    return Arrays.copyOf(segment.array(), segment.position());
  }

  @Override
  public boolean isFinished() {
    return block.isEmpty() && !unsent.hasRemaining() && intake.isFinished();
  }

  /** The count of segments, then the SHA-256 of the input if all of it was sent. */
  @Override
  public byte[] endBody() {
    if (endBody == null) { // Taking the hash resets it.
      byte[] sha256 = isFinished() ? digest.digest() : new byte[0];
      endBody =
          ByteBuffer.allocate(4 + sha256.length)
              .putInt(firstSegment + block.size())
              .put(sha256)
              .array();
    }
    return endBody;
  }

  @Override
  public void report(ObjectNode status) {
    status.put("frames_repair", repairFrames);
    if (intake.hasDatagrams()) {
      status.put("udp_port", intake.port());
      status.put("datagrams_accepted", intake.datagramsAccepted());
      status.put("datagrams_dropped", intake.datagramsDropped());
    }
  }

  @Override
  public void close() {
    intake.close();
  }
}
