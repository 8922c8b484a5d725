package io.coopsdr.cli.doctor;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.internal.SoapyKeys;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import io.coopsdr.radio.internal.soapy.SoapyRadio.ReceiveGain;
import java.util.Map;
import java.util.function.DoubleFunction;

/**
 * What the doctor must know of a make of radio to advise on its gain.
 *
 * @param table the configuration's table for that make
 * @param spareDb how far the gain can still be lowered
 * @param finerDb by how much the converter's steps are smaller than those of 8 bits
 * @param damage the input that can destroy the radio
 * @param changed the settings that change the gain by some decibels, as far as it goes
 */
record GainAdvice(
    String table,
    double spareDb,
    double finerDb,
    String damage,
    DoubleFunction<Map<String, Number>> changed) {
  /** Few converters have more than 12 bits above their own noise. */
  private static final double MAX_FINER_DB = 24;

  static GainAdvice of(NodeId node, Gains gains) {
    return new GainAdvice(
        "hackrf",
        gains.lnaDb() + gains.vgaDb(),
        0,
        "input above -5 dBm",
        changeDb -> {
          Gains better = gains.withReceiveChange(changeDb);
          return Map.of(
              "hackrf." + node.name() + ".lna_gain",
              better.lnaDb(),
              "hackrf." + node.name() + ".vga_gain",
              better.vgaDb());
        });
  }

  static GainAdvice of(NodeId node, ReceiveGain gain) {
    double finerDb = 20 * Math.log10(Math.max(1, gain.converterSteps() / 128));
    return new GainAdvice(
        SoapyKeys.BACKEND,
        gain.decibels() - gain.minDb(),
        Math.min(MAX_FINER_DB, finerDb),
        "a strong input",
        changeDb -> {
          double better = Math.min(Math.floor(gain.maxDb()), Math.rint(gain.decibels() + changeDb));
          return Map.of(
              SoapyKeys.RECEIVE_GAIN.nameFor(node.name()),
              (int) Math.max(Math.ceil(gain.minDb()), better));
        });
  }
}
