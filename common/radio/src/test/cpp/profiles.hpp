// What each driver offers, and its bad habits. They come from the drivers' sources and their users'
// reports; the buffer depths, latencies and levels are estimates.
#pragma once

#include <SoapySDR/Types.hpp>
#include <stdexcept>
#include <string>
#include <vector>

enum Habit {
  STAMPS = 1 << 0,              // reads carry a time, and the device says that it has a clock
  COUNTS_ON_HOST = 1 << 1,      // but that time is a count of the samples that reached the host
  SENDS_ON_TIME = 1 << 2,       // without it, a write's time is ignored
  HALF_DUPLEX = 1 << 3,
  REPORTS_OVERFLOW = 1 << 4,
  REPORTS_LATE = 1 << 5,        // by status, for each packet, and a while later
  REPORTS_UNDERFLOW = 1 << 6,
  ACKNOWLEDGES = 1 << 7,        // a burst's end, whether or not it was sent
  HAS_NO_STATUS = 1 << 8,
  REFUSES_OVERLAP = 1 << 9,     // TIME_ERROR from a write that begins inside the last burst's padding
  WRAPS = 1 << 10,              // +1.0 overflows the converter
  HOLDS_LAST_SAMPLE = 1 << 11,  // which stays on the air after a burst
  SETTLES = 1 << 12,            // a burst's first 50 us are lost
  ALIGNS_BY_TIME = 1 << 13,     // two channels need a timed start
  NEEDS_META = 1 << 14,         // two channels have false stamps without meta=meta
  RESTARTS_TIME = 1 << 15,      // whenever a stream starts; setHardwareTime leaves the stamps alone
  LEAVES_FLAGS = 1 << 16,
  FAILS_QUIETLY = 1 << 17,      // unplugged, reads time out and writes return +3
  STAMPS_PACKETS = 1 << 18,     // the rest of a packet that was read in parts has no time
};

struct Gain {
  std::string name;
  double min, max, step;
};

struct Profile {
  std::string driver, driverKey, hardware;
  int habits;
  size_t channels[2];  // the arrays hold the transmitter's value, then the receiver's
  size_t mtu[2];
  std::string lengthArgument;  // the stream argument that changes the MTU
  size_t sendPacket;           // what leaves the host at once, and is padded at a burst's end; 0 is the MTU
  size_t sendPackets;          // how many MTUs the transmitter buffers
  int steps;                   // of the converter, from 0 to full scale
  double delaySamples;         // from a sent sample's time to that of the same sample received
  double rateStep, frequencyStep;
  SoapySDR::RangeList rates;
  SoapySDR::Range frequencies;
  std::vector<Gain> gains[2];
  std::vector<std::string> antennas[2], clocks;

  bool has(int habit) const { return habits & habit; }
};

inline const std::vector<Profile> PROFILES = {
    {"uhd", "b200", "B210",
     STAMPS | SENDS_ON_TIME | REPORTS_OVERFLOW | REPORTS_LATE | REPORTS_UNDERFLOW | ACKNOWLEDGES | SETTLES |
         ALIGNS_BY_TIME,
     {2, 2}, {2040, 2040}, "spp", 1, 128, 2048, 57.3, 0.004, 2.4, {{62.5e3, 61.44e6}}, {42e6, 6008e6},
     {{{"PGA", 0, 89.75, 0.25}}, {{"PGA", 0, 76, 1}}},
     {{"TX/RX"}, {"RX2", "TX/RX"}}, {"internal", "external", "gpsdo"}},
    {"lime", "FX3", "LimeSDR-USB",
     STAMPS | SENDS_ON_TIME | REPORTS_LATE | HOLDS_LAST_SAMPLE | RESTARTS_TIME,
     {2, 2}, {1020, 1020}, "", 0, 1024, 2048, 28.6, 0.03, 7.3, {{100e3, 61.44e6}}, {100e3, 3.8e9},
     {{{"PAD", 0, 52, 1}, {"IAMP", -12, 12, 1}}, {{"TIA", 0, 12, 3}, {"LNA", 0, 30, 1}, {"PGA", -12, 19, 1}}},
     {{"BAND1", "BAND2", "NONE"}, {"LNAL", "LNAH", "LNAW", "NONE"}}, {}},
    {"bladerf", "bladeRF", "bladerf2",
     STAMPS | SENDS_ON_TIME | REPORTS_OVERFLOW | ACKNOWLEDGES | REFUSES_OVERLAP | WRAPS | NEEDS_META,
     {2, 2}, {4096, 4096}, "buflen", 0, 32, 2048, 16.4, 1, 2, {{520834, 61.44e6}}, {70e6, 6e9},
     {{{"dsa", -23.75, 66, 0.25}}, {{"full", -15, 60, 1}}},
     {{"TX"}, {"RX"}}, {}},
    {"plutosdr", "PlutoSDR", "ADALM-PLUTO", HAS_NO_STATUS | LEAVES_FLAGS | FAILS_QUIETLY,
     {1, 1}, {4096, 32768}, "bufflen", 0, 4, 2048, 40, 1, 2, {{260417, 61.44e6}}, {70e6, 6e9},
     {{{"PGA", 0, 89, 0.25}}, {{"PGA", 0, 73, 1}}},
     {{"A"}, {"A_BALANCED"}}, {}},
    {"hackrf", "HackRF", "HackRF One", HALF_DUPLEX | REPORTS_OVERFLOW | REPORTS_UNDERFLOW,
     {1, 1}, {131072, 131072}, "", 0, 15, 128, 0, 1, 1, {{1e6, 20e6, 1e6}}, {1e6, 7.25e9},
     {{{"VGA", 0, 47, 1}, {"AMP", 0, 14, 14}}, {{"LNA", 0, 40, 8}, {"VGA", 0, 62, 2}, {"AMP", 0, 14, 14}}},
     {{"TX/RX"}, {"TX/RX"}}, {}},
    {"rtlsdr", "RTLSDR", "R820T", STAMPS | COUNTS_ON_HOST | REPORTS_OVERFLOW | FAILS_QUIETLY,
     {0, 1}, {0, 131072}, "", 0, 0, 128, 0, 1, 1, {{225001, 300e3}, {900001, 3.2e6}}, {24e6, 1764e6},
     {{}, {{"TUNER", 0, 49.6, 0.1}}},
     {{}, {"RX"}}, {}},
};

inline const Profile &profileOf(const std::string &driver) {
  for (const Profile &profile : PROFILES) {
    if (profile.driver == driver) return profile;
  }
  throw std::invalid_argument("no such profile");
}

// A radio as SoapyRemote forwards it: in datagrams, with write errors only as status.
inline Profile behindServer(Profile profile) {
  profile.driverKey = "remote";
  profile.mtu[0] = profile.mtu[1] = 357;
  profile.sendPacket = profile.sendPacket ? profile.sendPacket : 1024;
  profile.sendPackets = 1024;
  profile.lengthArgument = "";
  profile.habits = (profile.habits | STAMPS_PACKETS) & ~REFUSES_OVERLAP;
  return profile;
}
