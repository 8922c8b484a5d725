package io.coopsdr.node.traffic;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.internal.Transfer;
import io.coopsdr.phy.wifi.MacFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The destination's end of a two-way transfer, whose packets come whole and in order. */
final class ReceivingTransfer implements Transfer {
  private final @Nullable Outlet outlet;
  private final Outlet.@Nullable Messages udp;
  private final boolean stay;
  private final Consumer<String> say;
  private final MessageDigest digest = FileLayout.sha256();
  private final Queue<byte[]> replies = new ArrayDeque<>();
  private Outlet.@Nullable Messages output;
  private Outlet.@Nullable Messages datagramOutput;
  private @Nullable ObjectNode file;
  private boolean refusing;
  private boolean complete;
  private long streamBytes;
  private long bytes;
  private long datagrams;
  private long patternBits;
  private long patternErrors;

  ReceivingTransfer(
      @Nullable Outlet outlet, Outlet.@Nullable Messages udp, boolean stay, Consumer<String> say) {
    this.outlet = outlet;
    this.udp = udp;
    this.stay = stay;
    this.say = say;
  }

  @Override
  public void deliver(byte[] packet) throws IOException {
    TransferPacket type = TransferPacket.of(packet);
    if (type == null || refusing) {
      return;
    }
    byte[] body = TransferPacket.body(packet);
    switch (type) {
      case FILE, PIPE -> begin(type, body);
      case DATA -> write(body);
      case DATAGRAM -> forward(body);
      case PATTERN -> compare(body);
      case END -> end(body);
      case DONE, REFUSED -> {}
    }
  }

  private void begin(TransferPacket type, byte[] body) throws IOException {
    breakOff("the source has begun another transfer");
    if (complete && !stay) {
      refuse("one transfer has been written already; set destination.stay for more");
    } else if (type == TransferPacket.PIPE && udp != null) {
      output = udp;
    } else if (outlet == null || (type == TransferPacket.FILE && body.length < Long.BYTES)) {
      refuse("a file needs --output");
    } else if (type == TransferPacket.PIPE) {
      output = outlet.messages();
    } else {
      String name = new String(body, Long.BYTES, body.length - Long.BYTES, StandardCharsets.UTF_8);
      file = JsonNodeFactory.instance.objectNode();
      file.put("bytes", ByteBuffer.wrap(body).getLong()).put("complete", false);
      ObjectNode described = file;
      output = outlet.spooled(name, where -> described.put("saved_as", where));
    }
    complete &= refusing;
  }

  private void refuse(String reason) {
    refusing = true;
    say.accept("the source's data is refused: " + reason);
    replies.add(TransferPacket.REFUSED.with(reason.getBytes(StandardCharsets.UTF_8)));
  }

  private void write(byte[] chunk) throws IOException {
    if (output != null) {
      output.write(chunk);
      digest.update(chunk);
      streamBytes += chunk.length;
      bytes += chunk.length;
    }
  }

  private void forward(byte[] datagram) throws IOException {
    if (datagramOutput == null) {
      datagramOutput = udp == null && outlet != null && outlet.isPipe() ? outlet.messages() : udp;
    }
    if (datagramOutput == null) {
      refuse("datagrams need --udp-out or --output -");
      return;
    }
    datagramOutput.write(datagram);
    datagrams++;
    bytes += datagram.length;
  }

  private void compare(byte[] body) {
    if (outlet != null || udp != null) {
      refuse("it is the test pattern; give the source --send");
    } else if (body.length >= Integer.BYTES && body.length <= MacFrame.MAX_BODY_BYTES) {
      byte[] pattern = Arrays.copyOfRange(body, Integer.BYTES, body.length);
      patternErrors += TestPattern.bitErrors(ByteBuffer.wrap(body).getInt(), pattern);
      patternBits += 8L * pattern.length;
      bytes += pattern.length;
    }
  }

  private void end(byte[] sha256) throws IOException {
    if (output != null) {
      if (!MessageDigest.isEqual(sha256, digest.digest())) {
        refuse("its SHA-256 is wrong");
        fail("the data's SHA-256 is wrong");
        return;
      }
      output.finish();
      release();
      if (file != null) {
        file.put("complete", true).put("sha256", HexFormat.of().formatHex(sha256));
      }
    }
    complete = true;
    replies.add(TransferPacket.DONE.with(new byte[0]));
  }

  /** Drops a transfer that will not be finished, which is a failure if some of it has gone out. */
  private void breakOff(String why) throws IOException {
    if (output != null && streamBytes > 0 && !output.canTakeBack()) {
      fail(why + " after " + streamBytes + " bytes had been put out");
    }
    release();
  }

  private void fail(String what) throws IOException {
    release();
    if (!stay) {
      throw new LostDataException(what);
    }
    say.accept(what);
  }

  @SuppressWarnings("ReferenceEquality") // The socket outlasts a transfer.
  private void release() throws IOException {
    Outlet.Messages open = output;
    output = null;
    streamBytes = 0;
    digest.reset();
    if (open != null && open != udp) {
      open.close();
    }
  }

  @Override
  public void peerRestarted() throws IOException {
    say.accept("the source has restarted");
    replies.clear();
    refusing = false;
    breakOff("the source has restarted");
  }

  @Override
  public boolean hasRoom() {
    return (output == null || output.hasRoom())
        && (datagramOutput == null || datagramOutput.hasRoom());
  }

  @Override
  public byte @Nullable [] poll() {
    return replies.poll();
  }

  @Override
  public long backlogBytes() {
    return replies.stream().mapToLong(reply -> reply.length).sum();
  }

  @Override
  public boolean isComplete() {
    return complete;
  }

  @Override
  public boolean isUnderWay() {
    return output != null;
  }

  @Override
  public void giveUp() throws IOException {
    String missing = missing();
    refuse("the link was silent for longer than destination.timeout");
    fail(missing);
  }

  private String missing() {
    if (file == null || file.path("complete").asBoolean()) {
      return "the stream broke off after " + streamBytes + " bytes";
    }
    long all = file.path("bytes").asLong();
    return "the file is incomplete and was not saved: %d of %d bytes are missing"
        .formatted(all - streamBytes, all);
  }

  @Override
  public void finish() throws IOException {
    if (output != null) {
      fail(missing());
    } else if (outlet != null && !complete && !stay && datagramOutput == null) {
      throw new IOException("nothing was written: all of the source's data is missing");
    }
  }

  @Override
  public long bytesDelivered() {
    return bytes;
  }

  @Override
  public void report(ObjectNode status) {
    if (file != null) {
      status.set("file", file.deepCopy().put("bytes_stored", streamBytes));
    }
    if (datagramOutput != null) {
      status.put("datagrams_delivered", datagrams);
    }
    if (patternBits > 0) {
      status.put("bits_compared", patternBits).put("bit_errors", patternErrors);
      status.put("ber", (double) patternErrors / patternBits);
    }
  }

  @Override
  public void close() throws IOException {
    try (Outlet.Messages last = datagramOutput == null ? udp : datagramOutput) {
      release();
    }
  }
}
