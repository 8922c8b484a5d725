package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipException;

/** A file or a pipe, read forwards only, through one buffer that parsers may look ahead in. */
final class ByteSource implements Closeable {
  /** The length of a pipe, and of anything that runs to the end of the input. */
  static final long UNKNOWN = Long.MAX_VALUE;

  private static final int BUFFER_BYTES = 1 << 18;

  private static final int UNPACKED_BUFFER_BYTES = 1 << 16;

  /** Opens the same bytes again, from their start. */
  interface Location {
    ByteSource open() throws IOException;

    default ByteSource openAt(long position) throws IOException {
      ByteSource source = open();
      try {
        source.skip(position);
        return source;
      } catch (IOException | RuntimeException e) {
        source.close();
        throw e;
      }
    }
  }

  private final ReadableByteChannel channel;
  private final long length;
  private final ByteBuffer buffer;
  private long bytesRead;

  private ByteSource(ReadableByteChannel channel, long length, ByteBuffer buffer) {
    this.channel = channel;
    this.length = length;
    this.buffer = buffer.limit(0);
  }

  static ByteSource open(Path file) throws IOException {
    long length = Files.isRegularFile(file) ? Files.size(file) : UNKNOWN;
    return new ByteSource(FileChannel.open(file), length, ByteBuffer.allocateDirect(BUFFER_BYTES));
  }

  static ByteSource standardInput() {
    FileChannel channel = new FileInputStream(FileDescriptor.in).getChannel();
    return new ByteSource(channel, UNKNOWN, ByteBuffer.allocateDirect(BUFFER_BYTES));
  }

  /** What a decompressor gives. Data that is cut short ends early, as a plain file would. */
  static ByteSource unpacking(InputStream in) {
    return new ByteSource(
        Channels.newChannel(
            new FilterInputStream(in) {
              @Override
              public int read(byte[] target, int offset, int count) throws IOException {
                try {
                  return super.read(target, offset, count);
                } catch (EOFException cutShort) {
                  return -1;
                } catch (ZipException e) {
                  throw new BadInputException("its compressed data is damaged; copy it again", e);
                }
              }

              @Override
              public int available() {
                return 0; // The channel then makes one read at a time, and loses none to an error.
              }
            }),
        UNKNOWN,
        ByteBuffer.allocate(UNPACKED_BUFFER_BYTES));
  }

  /** Whether the bytes can be read a second time. */
  boolean isFile() {
    return length != UNKNOWN;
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
    if (isFile() && bytes > buffer.remaining() && channel instanceof FileChannel file) {
      bytesRead = position() + Math.min(bytes, remaining());
      file.position(bytesRead);
      buffer.limit(0);
      return;
    }
    for (long left = bytes; left > 0 && peek(1).hasRemaining(); ) {
      int step = (int) Math.min(left, buffer.remaining());
      buffer.position(buffer.position() + step);
      left -= step;
    }
  }

  /** The rest of the input. Closing the stream closes the source. */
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

      @Override
      public int available() {
        return buffer.remaining();
      }

      @Override
      public void close() throws IOException {
        ByteSource.this.close();
      }
    };
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
