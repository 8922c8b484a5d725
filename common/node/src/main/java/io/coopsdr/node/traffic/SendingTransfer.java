package io.coopsdr.node.traffic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.internal.Transfer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The source's end of a two-way transfer. It is over when the destination says so. */
final class SendingTransfer implements Transfer {
  private static final int FILE_CHUNK_BYTES = 2000;

  /** Stands for a backlog without end. */
  private static final long PLENTY_BYTES = 1L << 30;

  private final @Nullable Path path;
  private final @Nullable Intake intake;
  private final long patternPackets;
  private final int patternBytes;
  private final Consumer<String> say;
  private final MessageDigest digest = FileLayout.sha256();
  private @Nullable InputStream file;
  private long fileBytes;
  private long sentBytes;
  private long packets;
  private boolean begun;
  private boolean ended;
  private boolean complete;

  /** Sends the file, or else the intake, or else this many packets of the test pattern. */
  SendingTransfer(
      @Nullable Path path,
      @Nullable Intake intake,
      long patternPackets,
      int patternBytes,
      Consumer<String> say) {
    this.path = path;
    this.intake = intake;
    this.patternPackets = patternPackets;
    this.patternBytes = patternBytes;
    this.say = say;
    fileBytes = path == null ? 0 : path.toFile().length();
  }

  private boolean isStream() {
    return path != null || (intake != null && !intake.hasDatagrams());
  }

  @Override
  public long backlogBytes() {
    int marks = FileLayout.DIGEST_BYTES + 1 + (begun ? 0 : FileLayout.MAX_NAME_BYTES);
    if (ended) {
      return 0;
    } else if (path != null) {
      return Math.max(0, fileBytes - sentBytes) + marks;
    } else if (intake != null) {
      return intake.waitingBytes() + (intake.isFinished() ? marks : 0);
    }
    long left = Math.min(patternPackets - packets, PLENTY_BYTES);
    return patternPackets == 0 ? 0 : left * patternBytes + marks;
  }

  @Override
  public byte @Nullable [] poll() throws IOException {
    if (ended) {
      return null;
    } else if (isStream() && !begun) {
      return begin();
    } else if (file != null) {
      byte[] chunk = file.readNBytes(FILE_CHUNK_BYTES);
      if (chunk.length == 0 ? sentBytes != fileBytes : sentBytes + chunk.length > fileBytes) {
        throw new IOException(path + " has changed while it was being sent; send it again");
      }
      return chunk.length == 0 ? end() : data(chunk);
    } else if (intake != null) {
      byte[] message = intake.poll();
      if (message == null) {
        return intake.isFinished() ? end() : null;
      }
      return intake.hasDatagrams() ? TransferPacket.DATAGRAM.with(message) : data(message);
    } else if (packets < patternPackets) {
      int number = (int) packets++;
      return TransferPacket.PATTERN.with(
          ByteBuffer.allocate(Integer.BYTES + patternBytes)
              .putInt(number)
              .put(TestPattern.body(number, patternBytes))
              .array());
    }
    return patternPackets == 0 ? null : end();
  }

  private byte[] begin() throws IOException {
    begun = true;
    if (path == null) {
      return TransferPacket.PIPE.with(new byte[0]);
    }
    fileBytes = Files.size(path);
    file = Files.newInputStream(path);
    byte[] name = FileFeed.nameOf(path);
    return TransferPacket.FILE.with(
        ByteBuffer.allocate(Long.BYTES + name.length).putLong(fileBytes).put(name).array());
  }

  private byte[] data(byte[] chunk) {
    digest.update(chunk);
    sentBytes += chunk.length;
    return TransferPacket.DATA.with(chunk);
  }

  private byte[] end() {
    ended = true;
    return TransferPacket.END.with(digest.digest());
  }

  @Override
  public void deliver(byte[] packet) throws IOException {
    TransferPacket type = TransferPacket.of(packet);
    if (type == TransferPacket.DONE) {
      complete = ended;
    } else if (type == TransferPacket.REFUSED) {
      String reason = new String(TransferPacket.body(packet), StandardCharsets.UTF_8);
      throw new LostDataException(
          "the destination has refused the transfer: " + reason.replaceAll("\\p{Cc}", "?"));
    }
  }

  @Override
  public void peerRestarted() throws IOException {
    if (complete) {
      return;
    } else if (path == null && sentBytes > 0) {
      throw new LostDataException(
          "the destination has restarted, and a pipe cannot be read again; send it anew");
    }
    say.accept("the destination has restarted" + (path == null ? "" : "; sending the file again"));
    closeFile();
    digest.reset();
    sentBytes = 0;
    begun = false;
    ended = false;
  }

  @Override
  public boolean isComplete() {
    return complete;
  }

  @Override
  public boolean isUnderWay() {
    return begun && !complete;
  }

  @Override
  public void giveUp() throws IOException {
    throw new LostDataException(
        "the destination has not confirmed the transfer, of which %d bytes were sent"
            .formatted(sentBytes));
  }

  @Override
  public void finish() throws IOException {
    if (path != null && !complete && !ended) {
      throw new IOException("stopped after " + sentBytes + " of " + fileBytes + " bytes");
    }
  }

  @Override
  public long bytesDelivered() {
    return 0;
  }

  @Override
  public void report(ObjectNode status) {
    if (path != null) {
      status.put("bytes_planned", fileBytes);
    } else if (intake == null && patternPackets > 0 && patternPackets < Long.MAX_VALUE) {
      status.put("bytes_planned", patternPackets * patternBytes);
    } else if (intake != null && intake.hasDatagrams()) {
      status.put("udp_port", intake.port());
      status.put("datagrams_accepted", intake.datagramsAccepted());
      status.put("datagrams_dropped", intake.datagramsDropped());
    }
  }

  private void closeFile() throws IOException {
    if (file != null) {
      file.close();
      file = null;
    }
  }

  @Override
  public void close() throws IOException {
    if (intake != null) {
      intake.close();
    }
    closeFile();
  }
}
