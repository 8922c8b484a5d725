package io.coopsdr.radio.recording;

import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file or a pipe, read forwards only, through one buffer that parsers may look ahead in. */
final class ByteSource implements Closeable {
  /** The length of a pipe, and of anything that runs to the end of the input. */
  static final long UNKNOWN = Long.MAX_VALUE;

  private static final int BUFFER_BYTES = 1 << 18;

  private final FileChannel channel;
  private final long length;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES).limit(0);
  private long bytesRead;

  private ByteSource(FileChannel channel, long length) {
    this.channel = channel;
    this.length = length;
  }

  static ByteSource open(Path file) throws IOException {
    long length = Files.isRegularFile(file) ? Files.size(file) : UNKNOWN;
    return new ByteSource(FileChannel.open(file), length);
  }

  static ByteSource standardInput() {
    return new ByteSource(new FileInputStream(FileDescriptor.in).getChannel(), UNKNOWN);
  }

  long position() {
    return bytesRead - buffer.remaining();
  }

  /** The bytes still to come, or {@link #UNKNOWN}. */
  long remaining() {
    return length == UNKNOWN ? UNKNOWN : length - position();
  }

  /**
   * The little-endian buffer, positioned at the next byte. It holds at least {@code bytes} unless
   * the input ends first. Advancing its position consumes them.
   */
  ByteBuffer peek(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      buffer.compact();
      int count;
      while (buffer.position() < bytes && (count = channel.read(buffer)) >= 0) {
        bytesRead += count;
      }
      buffer.flip();
    }
    return buffer.order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The next {@code bytes} or fewer, a character for each, left unconsumed. */
  String peekText(int bytes) throws IOException {
    byte[] text = new byte[Math.min(bytes, peek(bytes).remaining())];
    buffer.get(buffer.position(), text);
    return new String(text, StandardCharsets.ISO_8859_1);
  }

  /** Passes over {@code bytes}, or as many as there are. */
  void skip(long bytes) throws IOException {
    if (length != UNKNOWN && bytes > buffer.remaining()) {
      bytesRead = position() + Math.min(bytes, remaining());
      channel.position(bytesRead);
      buffer.limit(0);
      return;
    }
    for (long left = bytes; left > 0 && peek(1).hasRemaining(); ) {
      int step = (int) Math.min(left, buffer.remaining());
      buffer.position(buffer.position() + step);
      left -= step;
    }
  }

  /** The rest of the input. */
  InputStream stream() {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        return peek(1).hasRemaining() ? buffer.get() & 0xFF : -1;
      }

      @Override
      public int read(byte[] target, int offset, int count) throws IOException {
        if (!peek(1).hasRemaining()) {
          return -1;
        }
        int step = Math.min(count, buffer.remaining());
        buffer.get(target, offset, step);
        return step;
      }
    };
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
