// A simulated radio: its options, its clock and its analogue side.
#pragma once

#include <SoapySDR/Constants.h>
#include <unistd.h>

#include <cmath>
#include <map>
#include <mutex>
#include <set>

#include "profiles.hpp"
extern "C" {
#include "../c/air.h"
}

// Guards every unit. It is released while a call waits.
inline std::mutex unitsMutex;

struct Lock : std::unique_lock<std::mutex> {
  Lock() : unique_lock(unitsMutex) {}

  void sleep(double simulatedSeconds) {
    unlock();
    usleep(1 + 1e6 * air_slowdown * fmax(0, simulatedSeconds));
    lock();
  }
};

// What a unit remembers for as long as it has power, whichever process has it open.
struct Board {
  int owner;  // process id
  double sendGain, transmissions, bursts, lateBursts, faultsOfUse;
};

// What has been set in one direction of one channel.
struct Chain {
  double rate = 1e6, frequency = 100e6, bandwidth = 0;
  bool automaticGain = false;
  std::map<std::string, double> gains;
  std::string antenna;
};

struct Unit {
  int antenna = 0;
  Board *board = nullptr;

  // Options.
  std::string driver, fault;
  std::set<std::string> ignored;
  double ppm = 0, faultAfter = 0, isolationDb = 45, secondChannelLossDb = 0, extraDelaySamples = 0;
  double rateStep = 0, bufferSeconds = 0.1, transitSeconds = 0.0003, lossToDb[AIR_ANTENNAS] = {};
  bool hasReference = false;

  // Faults that strike once.
  double jumpSeconds = 0, wildSeconds = 0, loseSeconds = 0;

  // While it is open.
  Profile profile;
  Chain chains[2][2];
  std::string clockSource, timeSource;
  double opened = 0, firstTick = 0;
  long long timeOfFirstTick = 0;
  int streamChannel = 0, streamArguments = 0;

  bool suffers(const char *what) const { return fault == what && air_now() >= opened + faultAfter; }

  double crystal() const { return hasReference && clockSource == "external" ? 1 : 1 + ppm * 1e-6; }

  // Both directions count ticks of the receiver's rate.
  double rate() const { return chains[SOAPY_SDR_RX][streamChannel].rate; }

  double tickAt(double time) const { return (time - firstTick) * rate() * crystal(); }

  double timeOf(double tick) const { return firstTick + tick / (rate() * crystal()); }

  long long stampOf(long long tick) const { return timeOfFirstTick + llroundl(tick * 1e9L / rate()); }

  long long tickOf(long long stamp) const { return llroundl((stamp - timeOfFirstTick) * 1e-9L * rate()); }

  void setTime(long long stamp) { timeOfFirstTick += stamp - stampOf(tickAt(air_now())); }

  // Above the least that the chain can have.
  double gainDb(int direction, int channel) {
    double sum = 0;
    for (const Gain &gain : profile.gains[direction]) sum += chains[direction][channel].gains[gain.name] - gain.min;
    return sum;
  }

  // Every make gives +10 dBm at full scale with all its gain.
  transmitter sender(int channel) {
    const Chain &chain = chains[SOAPY_SDR_TX][channel];
    double dbm = chain.antenna == "NONE" ? -100 : 10 + gainDb(SOAPY_SDR_TX, channel);
    for (const Gain &gain : profile.gains[SOAPY_SDR_TX]) dbm -= gain.max - gain.min;
    return {chain.rate * crystal(), chain.frequency * crystal(), dbm, profile.steps > 128 ? 0.1 : 1};
  }

  receiver listener(int channel, const Unit *units) {
    const Chain &chain = chains[SOAPY_SDR_RX][channel];
    double gain = chain.automaticGain ? 70 : gainDb(SOAPY_SDR_RX, channel);
    double noiseFigure = 10 * log10(pow(10, 0.8) + pow(10, (45 - gain) / 10));  // Friis
    double count = 128.0 / profile.steps;
    receiver r = {rate() * crystal(), chain.frequency * crystal(), -5 - gain, noiseFigure, count / 2, 3 * count, {}, {}};
    for (int from = 0; from < AIR_ANTENNAS; from++) {
      r.loss_db[from] = (from == antenna ? isolationDb : units[from].lossToDb[antenna]) + channel * secondChannelLossDb;
      r.turns[from] = channel * 0.37 * (from + 1);
    }
    return r;
  }
};

// Never destroyed, since a thread may be in a wedged call when the process ends.
inline Unit (&units)[AIR_ANTENNAS] = *new Unit[1][AIR_ANTENNAS];
