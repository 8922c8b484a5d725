package io.coopsdr.radio.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coopsdr.radio.RxBlock;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Turns messages into bytes and back: a 32-bit length, a type byte and a little-endian body. */
public final class Wire {
  public static final int VERSION = 1;
  public static final int MAX_BLOCK_SAMPLES = 1 << 16;
  public static final int MAX_BURST_SAMPLES = 1 << 21;
  public static final int MAX_TEXT_BYTES = 500;

  /** The limit on the length field of a message without samples. */
  public static final int MAX_CONTROL_BYTES = 1024;

  /** The limit on the length field of any message from the emulator. */
  public static final int MAX_BLOCK_BYTES = 8 * MAX_BLOCK_SAMPLES + MAX_CONTROL_BYTES;

  /** The limit on the length field of any message from a node. */
  public static final int MAX_BURST_BYTES = 8 * MAX_BURST_SAMPLES + MAX_CONTROL_BYTES;

  /** Indices stay exact in a double. */
  public static final long MAX_INDEX = 1L << 52;

  /** Only a Hello that asks for several antennas has this version, and their number at its end. */
  private static final int ANTENNAS_VERSION = 2;

  /** "CSIQ". */
  private static final int MAGIC = 0x51495343;

  private static final byte HELLO = 1;
  private static final byte WELCOME = 2;
  private static final byte REFUSAL = 3;
  private static final byte BLOCK = 4;
  private static final byte BURST = 5;
  private static final byte DONE = 6;

  private Wire() {}

  /** The message in two parts, of which the second is its samples' own storage or is empty. */
  public static ByteBuffer[] encode(Message message) {
    boolean hasText = message instanceof Message.Hello || message instanceof Message.Refusal;
    ByteBuffer head = ByteBuffer.allocate(hasText ? 4 + MAX_CONTROL_BYTES : 32);
    head.order(ByteOrder.LITTLE_ENDIAN).putInt(0);
    ByteBuffer tail = ByteBuffer.allocate(0);
    if (message instanceof Message.Hello hello) {
      head.put(HELLO)
          .putInt(MAGIC)
          .putShort((short) (hello.antennas() > 1 ? ANTENNAS_VERSION : VERSION));
      head.put((byte) (hello.clockOnly() ? 1 : 0)).putDouble(hello.sampleRateHz());
      putText(head, hello.node());
      putText(head, hello.token());
      if (hello.antennas() > 1) {
        head.put((byte) hello.antennas());
      }
    } else if (message instanceof Message.Welcome welcome) {
      head.put(WELCOME).putInt(MAGIC).putShort((short) VERSION);
      head.put((byte) (welcome.lockstep() ? 1 : 0)).put((byte) welcome.encoding().bytesPerValue());
    } else if (message instanceof Message.Refusal refusal) {
      putText(head.put(REFUSAL), refusal.reason());
    } else if (message instanceof Message.Block block) {
      head.put(BLOCK).putLong(block.firstSample()).putLong(block.lateBursts());
      tail = putSamples(head, block.samples());
    } else if (message instanceof Message.Burst burst) {
      tail = putSamples(head.put(BURST).putLong(burst.atSample()), burst.samples());
    } else if (message instanceof Message.Done done) {
      head.put(DONE).putLong(done.endSample());
    }
    head.putInt(0, head.position() - 4 + tail.remaining()).flip();
    return new ByteBuffer[] {head, tail};
  }

  /**
   * Takes the next message from an array-backed buffer. Its samples are a view of that array.
   *
   * @param maxBytes the limit on the length field, which is checked before the body has come
   * @return null, with nothing taken, if the message is not all there yet
   */
  public static @Nullable Message decode(ByteBuffer in, int maxBytes) throws ProtocolException {
    if (in.remaining() < 4) {
      return null;
    }
    int length = in.order(ByteOrder.LITTLE_ENDIAN).getInt(in.position());
    if (length < 1 || length > maxBytes) {
      throw new ProtocolException(
          "a message of " + Integer.toUnsignedString(length) + " bytes; the limit is " + maxBytes);
    }
    if (in.remaining() - 4 < length) {
      return null;
    }
    ByteBuffer body = in.slice(in.position() + 4, length).order(ByteOrder.LITTLE_ENDIAN);
    in.position(in.position() + 4 + length);
    try {
      Message message = decodeBody(body);
      if (body.hasRemaining()) {
        throw new ProtocolException("a message with " + body.remaining() + " bytes too many");
      }
      return message;
    } catch (BufferUnderflowException e) {
      throw new ProtocolException("a message too short for its type");
    }
  }

  private static Message decodeBody(ByteBuffer body) throws ProtocolException {
    byte type = body.get();
    int version =
        type == HELLO || type == WELCOME
            ? version(body, type == HELLO ? ANTENNAS_VERSION : VERSION)
            : VERSION;
    return switch (type) {
      case HELLO -> {
        boolean clockOnly = flag(body);
        double sampleRateHz = body.getDouble();
        yield new Message.Hello(
            text(body),
            text(body),
            sampleRateHz,
            clockOnly,
            version == VERSION ? 1 : antennas(body));
      }
      case WELCOME -> new Message.Welcome(flag(body), encoding(body));
      case REFUSAL -> new Message.Refusal(text(body));
      case BLOCK -> new Message.Block(index(body), index(body), samples(body, MAX_BLOCK_SAMPLES));
      case BURST -> new Message.Burst(index(body), samples(body, MAX_BURST_SAMPLES));
      case DONE -> new Message.Done(index(body));
      default -> throw new ProtocolException("a message of unknown type " + (type & 0xff));
    };
  }

  private static int version(ByteBuffer body, int latest) throws ProtocolException {
    if (body.getInt() != MAGIC) {
      throw new ProtocolException("a greeting of another protocol");
    }
    int version = body.getChar();
    if (version < VERSION || version > latest) {
      throw new ProtocolException(
          "protocol version "
              + version
              + " instead of "
              + VERSION
              + "; run one release throughout");
    }
    return version;
  }

  private static int antennas(ByteBuffer body) throws ProtocolException {
    int count = body.get() & 0xff;
    if (count < 2 || count > RxBlock.MAX_ANTENNAS) {
      throw new ProtocolException("a wish for " + count + " antennas");
    }
    return count;
  }

  private static boolean flag(ByteBuffer body) throws ProtocolException {
    byte flag = body.get();
    if (flag != 0 && flag != 1) {
      throw new ProtocolException("a flag of " + flag);
    }
    return flag == 1;
  }

  private static long index(ByteBuffer body) throws ProtocolException {
    long index = body.getLong();
    if (index < 0 || index > MAX_INDEX) {
      throw new ProtocolException("an index or count of " + index);
    }
    return index;
  }

  private static Encoding encoding(ByteBuffer body) throws ProtocolException {
    byte code = body.get();
    for (Encoding encoding : Encoding.values()) {
      if (encoding.bytesPerValue() == code) {
        return encoding;
      }
    }
    throw new ProtocolException("samples of unknown encoding " + code);
  }

  private static ByteBuffer putSamples(ByteBuffer head, PackedSamples samples) {
    head.putInt(samples.count()).put((byte) samples.encoding().bytesPerValue());
    return samples.bytes();
  }

  private static PackedSamples samples(ByteBuffer body, int maxCount) throws ProtocolException {
    int count = body.getInt();
    Encoding encoding = encoding(body);
    if (count < 1 || count > maxCount) {
      throw new ProtocolException(count + " samples in a message; the limit is " + maxCount);
    }
    if (body.remaining() != encoding.bytesFor(count)) {
      throw new ProtocolException(body.remaining() + " bytes for " + count + " samples");
    }
    int offset = body.arrayOffset() + body.position();
    body.position(body.limit());
    return new PackedSamples(encoding, count, body.array(), offset);
  }

  private static void putText(ByteBuffer head, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length > MAX_TEXT_BYTES) {
      throw new IllegalArgumentException("a text of " + bytes.length + " bytes is too long");
    }
    head.putShort((short) bytes.length).put(bytes);
  }

  private static String text(ByteBuffer body) throws ProtocolException {
    int length = body.getChar();
    if (length > MAX_TEXT_BYTES) {
      throw new ProtocolException("a text of " + length + " bytes");
    }
    byte[] bytes = new byte[length];
    body.get(bytes);
    return new String(bytes, UTF_8);
  }
}
