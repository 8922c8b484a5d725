package io.coopsdr.radio.hackrf;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import org.jspecify.annotations.Nullable;

/** The calls of hackrf.h that are used: {@code setFreq} is {@code hackrf_set_freq}, and so on. */
interface LibHackRf extends Library {
  int SUCCESS = 0;
  int TRUE = 1;
  int ERROR_NOT_FOUND = -5;
  int ERROR_BUSY = -6;
  int ERROR_LIBUSB = -1000;

  /** The bytes of a whole transfer, and how many are in flight; the library fixes both. */
  int TRANSFER_BYTES = 262_144;

  int TRANSFERS = 4;

  /** Takes a {@code hackrf_transfer}; any result but 0 ends the stream. */
  interface TransferCallback extends Callback {
    int invoke(Pointer transfer);
  }

  /** Called once the samples before the end of a transmission have left the radio. */
  interface FlushCallback extends Callback {
    void invoke(@Nullable Pointer context, int success);
  }

  int init();

  String libraryRelease();

  String errorName(int code);

  @Nullable Pointer deviceList();

  void deviceListFree(Pointer list);

  int openBySerial(String serial, PointerByReference device);

  int close(Pointer device);

  int boardIdRead(Pointer device, byte[] id);

  int usbApiVersionRead(Pointer device, short[] version);

  int versionStringRead(Pointer device, byte[] text, byte length);

  int setSampleRate(Pointer device, double hertz);

  int setBasebandFilterBandwidth(Pointer device, int hertz);

  int setFreq(Pointer device, long hertz);

  int setLnaGain(Pointer device, int decibels);

  int setVgaGain(Pointer device, int decibels);

  int setTxvgaGain(Pointer device, int decibels);

  int setAmpEnable(Pointer device, byte on);

  int setAntennaEnable(Pointer device, byte on);

  int setHwSyncMode(Pointer device, byte on);

  int setClkoutEnable(Pointer device, byte on);

  int getClkinStatus(Pointer device, byte[] present);

  int setTxUnderrunLimit(Pointer device, int bytes);

  int setRxOverrunLimit(Pointer device, int bytes);

  int getM0State(Pointer device, int[] tenWords);

  int enableTxFlush(Pointer device, FlushCallback callback, @Nullable Pointer context);

  int startRx(Pointer device, TransferCallback callback, @Nullable Pointer context);

  int startTx(Pointer device, TransferCallback callback, @Nullable Pointer context);

  int stopRx(Pointer device);

  int stopTx(Pointer device);

  int isStreaming(Pointer device);
}
