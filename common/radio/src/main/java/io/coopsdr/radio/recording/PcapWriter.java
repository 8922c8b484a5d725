package io.coopsdr.radio.recording;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes 802.11 frames as a nanosecond pcap stream with radiotap headers, which Wireshark reads.
 */
public final class PcapWriter {
  private static final int NANOSECOND_MAGIC = 0xA1B23C4D;
  private static final int LINK_TYPE_RADIOTAP = 127;
  private static final int SNAP_LENGTH = 65_535;

  private static final int HAS_TIME_AND_FLAGS = 0b11;
  private static final int HAS_RATE = 1 << 2;
  private static final int HAS_CHANNEL = 1 << 3;
  private static final int HAS_SIGNAL_DB = 1 << 12;
  private static final int FCS_INCLUDED = 0x10;
  private static final int FCS_BAD = 0x40;
  private static final int CHANNEL_OFDM = 0x40;
  private static final int CHANNEL_HALF_RATE = 0x4000;
  private static final int CHANNEL_QUARTER_RATE = 0x8000;

  /** The rates of 802.11a/g are named for this sample rate, and scale with it. */
  private static final double NOMINAL_RATE_HZ = 20e6;

  private final OutputStream out;
  private final Instant origin;
  private final int centreMhz;
  private final double clock;

  /** The same for frames that were sent at 20 MS/s. */
  public PcapWriter(OutputStream out, @Nullable Instant startTime, @Nullable Double centreHz)
      throws IOException {
    this(out, startTime, centreHz, NOMINAL_RATE_HZ);
  }

  /**
   * Writes the file header. Without a start time, the capture starts at the Unix epoch.
   *
   * @param sampleRateHz the rate that the frames were sent at
   */
  public PcapWriter(
      OutputStream out, @Nullable Instant startTime, @Nullable Double centreHz, double sampleRateHz)
      throws IOException {
    clock = sampleRateHz / NOMINAL_RATE_HZ;
    this.out = out;
    origin = Objects.requireNonNullElse(startTime, Instant.EPOCH);
    centreMhz =
        centreHz == null ? 0 : (int) Math.max(0, Math.min(0xFFFF, Math.round(centreHz / 1e6)));
    ByteBuffer header = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(NANOSECOND_MAGIC).putShort((short) 2).putShort((short) 4).putLong(0);
    out.write(header.putInt(SNAP_LENGTH).putInt(LINK_TYPE_RADIOTAP).array());
  }

  /**
   * Writes one frame. Its SNR goes in the field for a signal level over an arbitrary reference.
   *
   * @param seconds from the start of the recording
   * @param psdu the MAC frame with its FCS
   * @param rateMbps as named at 20 MS/s; the rate on the air is written, to the nearest 0.5 Mb/s,
   *     or left out if the field cannot hold it
   */
  public void write(double seconds, byte[] psdu, boolean fcsOk, int rateMbps, double snrDb)
      throws IOException {
    long rate = Math.round(2 * rateMbps * clock);
    boolean hasRate = rate >= 1 && rate <= 0xFF;
    int width = clock == 0.5 ? CHANNEL_HALF_RATE : clock == 0.25 ? CHANNEL_QUARTER_RATE : 0;
    boolean hasChannel = centreMhz > 0 || width != 0;
    int radiotapBytes = hasChannel ? 23 : hasRate ? 19 : 18;
    Instant time = origin.plusNanos(Math.round(seconds * 1e9));
    ByteBuffer record =
        ByteBuffer.allocate(16 + radiotapBytes + psdu.length).order(ByteOrder.LITTLE_ENDIAN);
    record.putInt((int) time.getEpochSecond()).putInt(time.getNano());
    record.putInt(radiotapBytes + psdu.length).putInt(radiotapBytes + psdu.length);
    record.putShort((short) 0).putShort((short) radiotapBytes);
    record.putInt(
        HAS_TIME_AND_FLAGS
            | HAS_SIGNAL_DB
            | (hasRate ? HAS_RATE : 0)
            | (hasChannel ? HAS_CHANNEL : 0));
    record.putLong(Math.round(seconds * 1e6));
    record.put((byte) (fcsOk ? FCS_INCLUDED : FCS_INCLUDED | FCS_BAD));
    if (hasRate || hasChannel) {
      record.put((byte) (hasRate ? rate : 0)); // Without a rate, the byte aligns the channel.
    }
    if (hasChannel) {
      record.putShort((short) centreMhz).putShort((short) (CHANNEL_OFDM | width));
    }
    record.put((byte) Math.max(0, Math.min(255, Math.round(snrDb))));
    out.write(record.put(psdu).array());
  }
}
