// The two kinds of stream. Nothing runs by itself: their state follows from the time of each call.
#pragma once

#include <SoapySDR/Errors.h>

#include <deque>

#include "unit.hpp"

struct Stream {
  Unit &unit;
  const Profile &profile;
  int direction;
  std::vector<size_t> channels;
  size_t mtu, buffers;
  bool active = false;

  Stream(Unit &unit, int direction, const std::vector<size_t> &channels, const SoapySDR::Kwargs &args)
      : unit(unit), profile(unit.profile), direction(direction), channels(channels), mtu(profile.mtu[direction]),
        buffers(profile.sendPackets) {
    if (args.count(profile.lengthArgument)) mtu = std::stoul(args.at(profile.lengthArgument));
    if (profile.lengthArgument == "buflen" && args.count("buffers")) buffers = std::stoul(args.at("buffers"));
    if (profile.lengthArgument == "buflen" && mtu % 1024) throw std::runtime_error("buflen is not a multiple of 1024");
  }
  virtual ~Stream() = default;
  virtual int activate(int flags, long long stamp) = 0;
  virtual void deactivate() { active = false; }

  // One call in four transfers less than it could.
  size_t part(size_t count) const { return count > 8 && lrand48() % 4 == 0 ? 4 + lrand48() % (count - 4) : count; }

  long long now() const { return floor(unit.tickAt(air_now())); }
};

struct Receiver : Stream {
  static constexpr double LATENCY_SECONDS = 0.0002;

  bool falseStamps, startedLate = false;
  long long next = 0, delivered = 0, restOfPacket = 0, holeStart = -1, holeEnd = -1;

  Receiver(Unit &unit, const std::vector<size_t> &channels, const SoapySDR::Kwargs &args)
      : Stream(unit, SOAPY_SDR_RX, channels, args),
        falseStamps(channels.size() > 1 && profile.has(NEEDS_META) && !(args.count("meta") && args.at("meta") == "meta")) {}

  int activate(int flags, long long stamp) override {
    bool timed = flags & SOAPY_SDR_HAS_TIME;
    if (timed && !profile.has(SENDS_ON_TIME)) return SOAPY_SDR_NOT_SUPPORTED;
    next = timed ? unit.tickOf(stamp) : now();
    startedLate = timed ? next < now() : channels.size() > 1 && profile.has(ALIGNS_BY_TIME);
    active = true;
    return 0;
  }

  int read(Lock &lock, void *const *buffers, size_t wanted, int &flags, long long &stamp, double timeout) {
    if (!profile.has(LEAVES_FLAGS)) flags = 0;
    if (startedLate || (unit.suffers("unplugged") && !profile.has(FAILS_QUIETLY))) return SOAPY_SDR_STREAM_ERROR;
    if (skipLosses()) return SOAPY_SDR_OVERFLOW;
    long long packetLeft = restOfPacket ? restOfPacket : mtu;
    bool mute = !active || unit.suffers("unplugged") || unit.suffers("stalled");
    double wait = mute ? INFINITY : unit.timeOf(next + packetLeft) + LATENCY_SECONDS - air_now();
    if (wait > 0) lock.sleep(fmin(wait, timeout));
    if (wait > timeout) return SOAPY_SDR_TIMEOUT;

    bool hasTime = profile.has(STAMPS) && !(restOfPacket && profile.has(STAMPS_PACKETS));
    long long count = std::min<long long>(profile.has(STAMPS_PACKETS) ? wanted : part(wanted), packetLeft);
    if (holeStart > next) count = std::min(count, holeStart - next);
    if (hasTime) {
      flags |= SOAPY_SDR_HAS_TIME;
      stamp = nextStamp();
    }
    double start = unit.timeOf(next);
    next += count;
    delivered += count;
    restOfPacket = packetLeft - count;
    for (size_t n = 0; n < channels.size(); n++) {
      receiver listener = unit.listener(channels[n], units);
      lock.unlock();
      air_receive_floats(&listener, start, (float *)buffers[n], count, profile.steps);
      lock.lock();
    }
    return count;
  }

  // A full buffer keeps its samples and loses those that follow. True if the driver now says so.
  bool skipLosses() {
    next += llround(unit.loseSeconds * unit.rate());
    unit.loseSeconds = 0;
    long long room = std::max<long long>(unit.bufferSeconds * unit.rate(), 4 * mtu);
    if (holeStart < 0 && active && now() - next > room && !unit.suffers("stalled") && !unit.suffers("unplugged")) {
      holeStart = next + room;
      holeEnd = now();
    }
    if (holeStart < 0 || next < holeStart) return false;
    next = std::max(next, holeEnd);
    holeStart = -1;
    restOfPacket = 0;
    return profile.has(REPORTS_OVERFLOW);
  }

  long long nextStamp() {
    unit.timeOfFirstTick += llround(unit.jumpSeconds * 1e9);
    long long stamp = unit.stampOf(profile.has(COUNTS_ON_HOST) ? delivered : next) + llround(unit.wildSeconds * 1e9);
    unit.jumpSeconds = unit.wildSeconds = 0;
    return falseStamps ? 0 : stamp;
  }
};

struct Transmitter : Stream {
  static constexpr double STATUS_SECONDS = 0.01, START_JITTER_SECONDS = 0.001, SETTLING_SECONDS = 50e-6;

  // A burst further ahead than this is never sent, and holds up all that follow.
  static constexpr double HORIZON_SECONDS = 2;

  struct Status {
    int code, flags;
    long long stamp;
    double due;
  };
  struct Packet {
    long long end, count;
  };

  std::deque<Status> statuses;
  std::deque<Packet> waiting;
  std::vector<float> filling;
  long long waitingSamples = 0, written = 0, burstStart = 0, burstStamp = 0;
  bool inBurst = false, timed = false, begun = false, dropping = false, stuck = false;

  Transmitter(Unit &unit, const std::vector<size_t> &channels, const SoapySDR::Kwargs &args)
      : Stream(unit, SOAPY_SDR_TX, channels, args) {}

  ~Transmitter() override { Transmitter::deactivate(); }

  int activate(int flags, long long) override {
    if (flags) return SOAPY_SDR_NOT_SUPPORTED;
    transmitter sender = unit.sender(channels[0]);
    written = now();
    air_unkey(unit.antenna, air_now());
    air_key(unit.antenna, &sender, air_now());
    air_start(unit.antenna, unit.timeOf(written + profile.delaySamples + unit.extraDelaySamples));
    unit.board->transmissions++;
    active = true;
    return 0;
  }

  void deactivate() override {
    if (active) air_unkey(unit.antenna, air_now());
    active = false;
  }

  int write(Lock &lock, const float *samples, size_t offered, int &flags, long long stamp, double timeout) {
    if (unit.suffers("unplugged")) return profile.has(FAILS_QUIETLY) ? 3 : SOAPY_SDR_STREAM_ERROR;
    if (!active) return SOAPY_SDR_STREAM_ERROR;
    if (offered == 0 || !awaitRoom(lock, timeout)) return SOAPY_SDR_TIMEOUT;
    if (!inBurst) {
      timed = (flags & SOAPY_SDR_HAS_TIME) && profile.has(SENDS_ON_TIME) && !unit.ignored.count("time");
      burstStamp = stamp;
      burstStart = unit.tickOf(stamp);
      if (timed && burstStart < written && profile.has(REFUSES_OVERLAP)) return SOAPY_SDR_TIME_ERROR;
      inBurst = true;
      begun = dropping = false;
    }
    size_t packet = profile.sendPacket ? profile.sendPacket : mtu;
    size_t count = part(std::min(offered, mtu));
    filling.insert(filling.end(), samples, samples + 2 * count);
    bool ends = (flags & SOAPY_SDR_END_BURST) && count == offered;
    if (ends) {
      bool silent = filling.back() == 0 && filling[filling.size() - 2] == 0;
      unit.board->faultsOfUse += profile.has(HOLDS_LAST_SAMPLE) && !silent;
      filling.resize((filling.size() + 2 * packet - 1) / (2 * packet) * 2 * packet);
    } else {
      flags &= ~SOAPY_SDR_END_BURST;
    }
    send(filling.size() / 2 / packet * packet);
    if (ends) {
      inBurst = false;
      unit.board->bursts++;
      if (profile.has(ACKNOWLEDGES)) statuses.push_back({0, SOAPY_SDR_END_BURST, 0, unit.timeOf(written)});
    }
    return count;
  }

  bool awaitRoom(Lock &lock, double timeout) {
    for (double deadline = air_now() + timeout;;) {
      for (; !waiting.empty() && waiting.front().end <= now(); waiting.pop_front()) waitingSamples -= waiting.front().count;
      bool blocked = stuck || unit.suffers("clogged");
      if (!blocked && waitingSamples < (long long)(buffers * mtu)) return true;
      if (air_now() >= deadline) return false;
      lock.sleep(fmin(deadline, blocked ? INFINITY : unit.timeOf(waiting.front().end)) - air_now());
    }
  }

  // Passes whole packets to the radio, which they reach after the transit time.
  void send(long long count) {
    if (count == 0) return;
    long long arrival = unit.tickAt(air_now() + unit.transitSeconds), start = written;
    if (!begun && timed) {
      start = burstStart;
      stuck = start > arrival + HORIZON_SECONDS * unit.rate();
      dropping = start < std::max(arrival, written);
      unit.board->lateBursts += dropping;
    } else if (arrival > written) {
      start = arrival + drand48() * START_JITTER_SECONDS * unit.rate();
      if (begun && !dropping && profile.has(REPORTS_UNDERFLOW)) report(SOAPY_SDR_UNDERFLOW, unit.stampOf(written));
    }
    if (dropping && profile.has(REPORTS_LATE)) report(SOAPY_SDR_TIME_ERROR, unit.stampOf(arrival));
    if (!dropping && !stuck) {
      long long lost = !begun && profile.has(SETTLES) ? std::min<long long>(count, SETTLING_SECONDS * unit.rate()) : 0;
      air_append(unit.antenna, nullptr, start + lost - written);
      air_append_floats(unit.antenna, filling.data() + 2 * lost, count - lost, profile.has(WRAPS));
      written = start + count;
      waiting.push_back({written, count});
      waitingSamples += count;
    }
    begun = true;
    filling.erase(filling.begin(), filling.begin() + 2 * count);
  }

  void report(int code, long long stamp) {
    statuses.push_back({code, SOAPY_SDR_HAS_TIME, stamp, air_now() + unit.transitSeconds + STATUS_SECONDS});
  }

  int status(Lock &lock, int &flags, long long &stamp, double timeout) {
    if (profile.has(HAS_NO_STATUS)) return SOAPY_SDR_NOT_SUPPORTED;
    auto isDue = [&] { return !statuses.empty() && statuses.front().due <= air_now(); };
    if (!isDue() && timeout > 0) lock.sleep(timeout);
    if (!isDue()) return SOAPY_SDR_TIMEOUT;
    Status first = statuses.front();
    statuses.pop_front();
    flags = first.flags;
    stamp = first.stamp;
    return first.code;
  }
};
