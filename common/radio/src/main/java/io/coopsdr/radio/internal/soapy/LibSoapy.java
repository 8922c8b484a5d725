package io.coopsdr.radio.internal.soapy;

import com.sun.jna.Library;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.ptr.PointerByReference;
import org.jspecify.annotations.Nullable;

/**
 * The C interface of SoapySDR 0.8 on a 64-bit system, where {@code size_t} is a {@code long}. A
 * name lacks the prefix {@code SoapySDRDevice_}; one that begins with "library" lacks {@code
 * SoapySDR_}, and one that begins with "clear" is {@code SoapySDR}TYPE{@code _clear}.
 */
interface LibSoapy extends Library {
  int TX = 0;
  int RX = 1;

  int END_BURST = 2;
  int HAS_TIME = 4;

  int TIMEOUT = -1;
  int OVERFLOW = -4;
  int NOT_SUPPORTED = -5;
  int TIME_ERROR = -6;
  int UNDERFLOW = -7;

  /** Three words: the count, the keys and the values. */
  int KWARGS_BYTES = 24;

  /** Pairs of strings. */
  @Structure.FieldOrder({"size", "keys", "values"})
  final class Kwargs extends Structure implements Structure.ByValue {
    public long size;
    public @Nullable Pointer keys;
    public @Nullable Pointer values;
  }

  /** A step of 0 means any value between. */
  @Structure.FieldOrder({"minimum", "maximum", "step"})
  final class Range extends Structure implements Structure.ByValue {
    public double minimum;
    public double maximum;
    public double step;
  }

  String libraryGetABIVersion();

  String libraryGetLibVersion();

  String libraryErrToStr(int code);

  @Nullable Pointer libraryListModules(long[] count);

  Kwargs libraryGetLoaderResult(String path);

  void libraryFree(@Nullable Pointer memory);

  void clearStrings(PointerByReference strings, long count);

  void clearKwargs(Pointer arguments);

  void clearKwargsList(@Nullable Pointer list, long count);

  /** Of this thread's latest call: not 0 if the driver threw. */
  int lastStatus();

  String lastError();

  @Nullable Pointer enumerateStrArgs(String arguments, long[] count);

  Pointer makeStrArgs(String arguments);

  int unmake(Pointer device);

  Pointer getHardwareKey(Pointer device);

  long getNumChannels(Pointer device, int direction);

  byte getFullDuplex(Pointer device, int direction, long channel);

  Pointer getNativeStreamFormat(Pointer device, int direction, long channel, double[] fullScale);

  @Nullable Pointer getSampleRateRange(Pointer device, int direction, long channel, long[] count);

  int setSampleRate(Pointer device, int direction, long channel, double rate);

  double getSampleRate(Pointer device, int direction, long channel);

  @Nullable Pointer getBandwidthRange(Pointer device, int direction, long channel, long[] count);

  int setBandwidth(Pointer device, int direction, long channel, double hertz);

  double getBandwidth(Pointer device, int direction, long channel);

  int setFrequency(
      Pointer device, int direction, long channel, double hertz, @Nullable Pointer arguments);

  double getFrequency(Pointer device, int direction, long channel);

  @Nullable Pointer listAntennas(Pointer device, int direction, long channel, long[] count);

  int setAntenna(Pointer device, int direction, long channel, String name);

  Pointer getAntenna(Pointer device, int direction, long channel);

  byte hasGainMode(Pointer device, int direction, long channel);

  int setGainMode(Pointer device, int direction, long channel, byte automatic);

  byte getGainMode(Pointer device, int direction, long channel);

  Range getGainRange(Pointer device, int direction, long channel);

  int setGain(Pointer device, int direction, long channel, double decibels);

  double getGain(Pointer device, int direction, long channel);

  @Nullable Pointer listGains(Pointer device, int direction, long channel, long[] count);

  Range getGainElementRange(Pointer device, int direction, long channel, String name);

  int setGainElement(Pointer device, int direction, long channel, String name, double decibels);

  double getGainElement(Pointer device, int direction, long channel, String name);

  @Nullable Pointer listClockSources(Pointer device, long[] count);

  int setClockSource(Pointer device, String name);

  Pointer getClockSource(Pointer device);

  @Nullable Pointer listTimeSources(Pointer device, long[] count);

  int setTimeSource(Pointer device, String name);

  Pointer getTimeSource(Pointer device);

  @Nullable Pointer listSensors(Pointer device, long[] count);

  Pointer readSensor(Pointer device, String name);

  byte hasHardwareTime(Pointer device, String what);

  long getHardwareTime(Pointer device, String what);

  Pointer setupStream(
      Pointer device, int direction, String format, long[] channels, long count, Pointer arguments);

  long getStreamMTU(Pointer device, Pointer stream);

  int activateStream(Pointer device, Pointer stream, int flags, long nanos, long count);

  int deactivateStream(Pointer device, Pointer stream, int flags, long nanos);

  int closeStream(Pointer device, Pointer stream);

  int readStream(
      Pointer device,
      Pointer stream,
      Pointer buffers,
      long count,
      Pointer flags,
      Pointer nanos,
      NativeLong timeoutMicros);

  int writeStream(
      Pointer device,
      Pointer stream,
      Pointer buffers,
      long count,
      Pointer flags,
      long nanos,
      NativeLong timeoutMicros);

  int readStreamStatus(
      Pointer device,
      Pointer stream,
      long[] channelMask,
      Pointer flags,
      Pointer nanos,
      NativeLong timeoutMicros);
}
