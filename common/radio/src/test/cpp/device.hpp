// A unit as SoapySDR sees it.
#pragma once

#include <SoapySDR/Device.hpp>
#include <algorithm>
#include <csignal>

#include "streams.hpp"

class SimulatedDevice : public SoapySDR::Device {
  using Names = std::vector<std::string>;
  using Kwargs = SoapySDR::Kwargs;

  Unit &unit;
  const Profile &profile;
  Stream *streams[2] = {};

  // Every call that would reach the hardware begins with this.
  Lock control() const {
    Lock lock;
    while (unit.suffers("wedged")) lock.sleep(0.01);
    if (unit.suffers("unplugged")) throw std::runtime_error("USB transfer failed: no such device");
    return lock;
  }

  Chain &chain(int direction, size_t channel) const {
    if (channel >= profile.channels[direction]) throw std::out_of_range("no such channel");
    return unit.chains[direction][channel];
  }

  const Gain &element(int direction, const std::string &name) const {
    for (const Gain &gain : profile.gains[direction]) {
      if (gain.name == name) return gain;
    }
    throw std::invalid_argument("no gain is named " + name);
  }

  // A setter that the driver lacks reports success all the same.
  template <class T>
  void set(const char *what, T &setting, const T &value) {
    Lock lock = control();
    if (!unit.ignored.count(what)) setting = value;
  }

  template <class T>
  T get(const T &setting) const {
    Lock lock = control();
    return setting;
  }

  static double nearest(double value, double step) { return step ? round(value / step) * step : value; }

 public:
  // It starts as a careless program left it: with the gains high, and the receiver's automatic.
  SimulatedDevice(Unit &opened, const Profile &made) : unit(opened), profile(unit.profile) {
    Lock lock;
    if (unit.board->owner && kill(unit.board->owner, 0) == 0) throw std::runtime_error("cannot claim the interface: busy");
    unit.board->owner = getpid();
    unit.profile = made;
    unit.opened = unit.firstTick = air_now();
    unit.timeOfFirstTick = unit.streamChannel = unit.streamArguments = 0;
    unit.clockSource = unit.timeSource = profile.clocks.empty() ? "" : profile.clocks[0];
    for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX}) {
      for (size_t channel = 0; channel < profile.channels[direction]; channel++) {
        Chain &fresh = chain(direction, channel) = Chain();
        fresh.antenna = profile.antennas[direction][0];
        fresh.automaticGain = direction == SOAPY_SDR_RX;
        for (const Gain &gain : profile.gains[direction]) fresh.gains[gain.name] = gain.max;
      }
    }
  }

  ~SimulatedDevice() override {
    Lock lock;
    for (Stream *stream : streams) {
      unit.board->faultsOfUse += stream != nullptr;
      delete stream;
    }
    unit.board->owner = 0;
  }

  std::string getDriverKey() const override { return profile.driverKey; }
  std::string getHardwareKey() const override { return profile.hardware; }
  size_t getNumChannels(int direction) const override { return profile.channels[direction]; }
  bool getFullDuplex(int, size_t) const override { return !profile.has(HALF_DUPLEX); }
  Names getStreamFormats(int, size_t) const override { return {"CF32"}; }

  std::string getNativeStreamFormat(int, size_t, double &fullScale) const override {
    fullScale = profile.steps;
    return profile.steps > 128 ? "CS16" : "CS8";
  }

  Names listAntennas(int direction, size_t) const override { return profile.antennas[direction]; }
  std::string getAntenna(int d, size_t c) const override { return get(chain(d, c).antenna); }
  void setAntenna(int d, size_t c, const std::string &name) override { set("antenna", chain(d, c).antenna, name); }

  Names listGains(int direction, size_t) const override {
    Names names;
    for (const Gain &gain : profile.gains[direction]) names.push_back(gain.name);
    return names;
  }

  bool hasGainMode(int direction, size_t) const override { return direction == SOAPY_SDR_RX; }
  bool getGainMode(int d, size_t c) const override { return get(chain(d, c).automaticGain); }
  void setGainMode(int d, size_t c, bool automatic) override { set("mode", chain(d, c).automaticGain, automatic); }

  SoapySDR::Range getGainRange(int direction, size_t, const std::string &name) const override {
    const Gain &gain = element(direction, name);
    return {gain.min, gain.max, gain.step};
  }

  SoapySDR::Range getGainRange(int direction, size_t) const override {
    double min = 0, max = 0;
    for (const Gain &gain : profile.gains[direction]) min += gain.min, max += gain.max;
    return {min, max};
  }

  double getGain(int d, size_t c, const std::string &name) const override {
    return get(chain(d, c).gains.at(element(d, name).name));
  }

  double getGain(int d, size_t c) const override {
    Lock lock = control();
    return getGainRange(d, c).minimum() + unit.gainDb(d, c);
  }

  void setGain(int d, size_t c, const std::string &name, double decibels) override {
    const Gain &gain = element(d, name);
    double steps = floor((std::clamp(decibels, gain.min, gain.max) - gain.min) / gain.step + 1e-6);
    set("gain", chain(d, c).gains.at(name), gain.min + steps * gain.step);
    if (d == SOAPY_SDR_TX && (int)c == unit.streamChannel) unit.board->sendGain = unit.gainDb(d, c);
  }

  void setGain(int d, size_t c, double decibels) override {
    double left = decibels - getGainRange(d, c).minimum();
    for (const Gain &gain : profile.gains[d]) {
      setGain(d, c, gain.name, gain.min + left);
      left -= getGain(d, c, gain.name) - gain.min;
    }
  }

  Names listFrequencies(int, size_t) const override { return {"RF"}; }
  SoapySDR::RangeList getFrequencyRange(int, size_t, const std::string &) const override { return {profile.frequencies}; }
  double getFrequency(int d, size_t c, const std::string &) const override { return get(chain(d, c).frequency); }

  void setFrequency(int d, size_t c, const std::string &, double hertz, const Kwargs &) override {
    hertz = std::clamp(hertz, profile.frequencies.minimum(), profile.frequencies.maximum());
    set("frequency", chain(d, c).frequency, nearest(hertz, profile.frequencyStep));
  }

  SoapySDR::RangeList getSampleRateRange(int, size_t) const override { return profile.rates; }
  double getSampleRate(int d, size_t c) const override { return get(chain(d, c).rate); }

  // Takes the nearest rate that it has, for both directions, and loses the time.
  void setSampleRate(int d, size_t c, double wanted) override {
    double best = INFINITY;
    for (const SoapySDR::Range &range : profile.rates) {
      double rate = nearest(std::clamp(wanted, range.minimum(), range.maximum()), range.step());
      best = fabs(rate - wanted) < fabs(best - wanted) ? rate : best;
    }
    best = nearest(best, unit.rateStep ? unit.rateStep : profile.rateStep);
    set("rate", chain(d, c).rate, best);
    set("rate", unit.chains[1 - d][c].rate, best);
    unit.firstTick = air_now();
  }

  double getBandwidth(int d, size_t c) const override { return get(chain(d, c).bandwidth); }
  void setBandwidth(int d, size_t c, double hertz) override { set("bandwidth", chain(d, c).bandwidth, hertz); }
  SoapySDR::RangeList getBandwidthRange(int, size_t) const override { return {{200e3, 56e6}}; }

  Names listClockSources() const override { return profile.clocks; }
  Names listTimeSources() const override { return profile.clocks; }
  std::string getClockSource() const override { return get(unit.clockSource); }
  std::string getTimeSource() const override { return get(unit.timeSource); }

  void setClockSource(const std::string &name) override {
    if (!profile.clocks.empty()) set("clock", unit.clockSource, name);
  }

  void setTimeSource(const std::string &name) override {
    if (!profile.clocks.empty()) set("clock", unit.timeSource, name);
  }

  Names listSensors() const override { return profile.clocks.empty() ? Names() : Names{"ref_locked"}; }

  std::string readSensor(const std::string &) const override {
    return get(unit.clockSource) == "internal" || unit.hasReference ? "true" : "false";
  }

  bool hasHardwareTime(const std::string &what) const override {
    if (unit.suffers("no_answer_on_time")) throw std::runtime_error("not implemented");
    return what.empty() && profile.has(STAMPS);
  }

  long long getHardwareTime(const std::string &) const override {
    Lock lock = control();
    return profile.has(STAMPS) ? unit.stampOf(unit.tickAt(air_now())) : 0;
  }

  void setHardwareTime(long long stamp, const std::string &) override {
    Lock lock = control();
    if (!profile.has(RESTARTS_TIME)) unit.setTime(stamp);
  }

  SoapySDR::Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &given,
                                const Kwargs &args) override {
    Lock lock = control();
    std::vector<size_t> channels = given.empty() ? std::vector<size_t>{0} : given;
    for (size_t channel : channels) chain(direction, channel);
    if (format != "CF32") throw std::runtime_error("the simulated radios stream only CF32");
    if (streams[direction]) throw std::runtime_error("the stream is open already");
    if (direction == SOAPY_SDR_RX) streams[direction] = new Receiver(unit, channels, args);
    else streams[direction] = new Transmitter(unit, channels, args);
    unit.streamChannel = channels[0];
    unit.streamArguments += args.size();
    return (SoapySDR::Stream *)streams[direction];
  }

  void closeStream(SoapySDR::Stream *handle) override {
    Lock lock = control();
    Stream *stream = (Stream *)handle;
    // Also the carrier that a killed program has left on.
    if (stream->direction == SOAPY_SDR_TX) air_unkey(unit.antenna, air_now());
    streams[stream->direction] = nullptr;
    delete stream;
  }

  size_t getStreamMTU(SoapySDR::Stream *handle) const override { return ((Stream *)handle)->mtu; }

  int activateStream(SoapySDR::Stream *handle, int flags, long long stamp, size_t) override {
    Lock lock = control();
    Stream *stream = (Stream *)handle, *other = streams[1 - stream->direction];
    if (other && profile.has(HALF_DUPLEX)) other->deactivate();
    if (profile.has(RESTARTS_TIME)) unit.setTime(0);
    return stream->activate(flags, stamp);
  }

  int deactivateStream(SoapySDR::Stream *handle, int, long long) override {
    Lock lock = control();
    ((Stream *)handle)->deactivate();
    return 0;
  }

  int readStream(SoapySDR::Stream *handle, void *const *buffers, size_t count, int &flags, long long &stamp,
                 long timeoutUs) override {
    Lock lock;
    while (unit.suffers("wedged")) lock.sleep(0.01);
    return ((Receiver *)handle)->read(lock, buffers, count, flags, stamp, timeoutUs * 1e-6 / air_slowdown);
  }

  int writeStream(SoapySDR::Stream *handle, const void *const *buffers, size_t count, int &flags, long long stamp,
                  long timeoutUs) override {
    Lock lock;
    while (unit.suffers("wedged")) lock.sleep(0.01);
    double timeout = timeoutUs * 1e-6 / air_slowdown;
    return ((Transmitter *)handle)->write(lock, (const float *)buffers[0], count, flags, stamp, timeout);
  }

  int readStreamStatus(SoapySDR::Stream *handle, size_t &, int &flags, long long &stamp, long timeoutUs) override {
    Lock lock;
    if (((Stream *)handle)->direction == SOAPY_SDR_RX) return SOAPY_SDR_NOT_SUPPORTED;
    return ((Transmitter *)handle)->status(lock, flags, stamp, timeoutUs * 1e-6 / air_slowdown);
  }
};
