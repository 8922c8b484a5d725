// Simulated radios as a SoapySDR module, which the real library loads. Test code only.
//
// It registers the drivers of profiles.hpp under their real names; `remote`, which finds the unit
// of `remote:driver` and opens no socket; and `other`, which finds any unit under a name that nobody
// knows. So that no real module is loaded beside it, set SOAPY_SDR_ROOT to an empty folder and
// SOAPY_SDR_PLUGIN_PATH to this module's.
//
// SOAPY_SIM holds options, separated by spaces; soapy_sim_set() takes more at any time. Units count
// from 1 to 8. Unit N has the serial 000N and the uri usb:1.N.5.
//
//   radio:N=DRIVER   plugs a unit in: uhd, lime, bladerf, plutosdr, hackrf or rtlsdr
//   slowdown=X       host seconds per simulated second (default 1)
//   loss=DB          between any two antenna ports (default 50); unit.hpp has the levels
//   loss:N:M=DB      the same from N to M
//   isolation:N=DB   from a unit's transmitter to its own receiver (default 45)
//   second:N=DB      more loss to its second channel
//   ppm:N=X          crystal error, on both the carrier and the sample clock
//   reference:N=1    an exact reference is at its clock input
//   delay:N=X        samples of fixed delay, on top of the profile's
//   step:N=HZ        its rates are multiples of this, although it lists a continuous range
//   buffer:N=S       how much its receiver buffers (default 0.1)
//   transit:N=S      from a write to the radio (default 0.0003)
//   ignores:N=WHAT   gain, mode, frequency, rate, bandwidth, antenna or clock: that setter does nothing;
//                    time: bursts leave at once, whatever their time
//   fault:N=F[@S]    none, unplugged, wedged (no call returns), stalled (no samples come), clogged (none
//                    leave) or no_answer_on_time; from S seconds after it is opened
//   jump:N=S         its clock is stepped, now
//   wild:N=S         its next timestamp is wrong by this much
//   lose:N=S         this much of the received stream is lost without a report, now
//
// Processes that name one file in SOAPY_SIM_AIR hear each other. If HACKRF_SIM_AIR names it too, they
// and the simulated HackRFs do; a unit number then belongs to one make.
#include <SoapySDR/Registry.hpp>
#include <cstring>
#include <sstream>

#include "device.hpp"

// All else is hidden, since the stand-in for libusb may be in the same process.
#define EXPORTED extern "C" __attribute__((visibility("default")))

static Board *boards;

static void fail(const char *what, const std::string &detail) {
  fprintf(stderr, "simulated SoapySDR radio: %s: %s\n", what, detail.c_str());
  exit(70);
}

static void setLoss(double decibels) {
  for (Unit &unit : units) std::fill_n(unit.lossToDb, AIR_ANTENNAS, decibels);
}

static void restoreDefaults() {
  air_slowdown = 1;
  for (int n = 0; n < AIR_ANTENNAS; n++) {
    units[n].driver = "";
    if (units[n].fault == "wedged") continue;
    units[n] = Unit();
    units[n].antenna = n;
    units[n].board = boards + n;
  }
  setLoss(50);
}

static void setUnitOption(Unit &unit, const std::string &name, const std::string &value) {
  const std::pair<const char *, double *> numbers[] = {
      {"isolation", &unit.isolationDb}, {"second", &unit.secondChannelLossDb}, {"ppm", &unit.ppm},
      {"delay", &unit.extraDelaySamples}, {"step", &unit.rateStep}, {"buffer", &unit.bufferSeconds},
      {"transit", &unit.transitSeconds}, {"jump", &unit.jumpSeconds}, {"wild", &unit.wildSeconds},
      {"lose", &unit.loseSeconds}};
  for (auto [known, number] : numbers) {
    if (name == known) return void(*number = std::stod(value));
  }
  if (name == "radio") {
    unit.driver = profileOf(value).driver;
  } else if (name == "reference") {
    unit.hasReference = std::stoi(value);
  } else if (name == "ignores") {
    unit.ignored.insert(value);
  } else if (name == "fault") {
    size_t at = value.find('@');
    unit.fault = value.substr(0, at);
    unit.faultAfter = at == value.npos ? 0 : std::stod(value.substr(at + 1));
  } else {
    throw std::invalid_argument(name);
  }
}

static void setOption(const std::string &option) {
  char name[16], value[32];
  unsigned n, to;
  double number;
  auto isUnit = [](unsigned k) { return k >= 1 && k <= AIR_ANTENNAS; };
  if (option == "reset") {
    restoreDefaults();
    for (Unit &unit : units) {
      air_unkey(unit.antenna, 0);
      *unit.board = Board();
    }
  } else if (sscanf(option.c_str(), "loss=%lf", &number) == 1) {
    setLoss(number);
  } else if (sscanf(option.c_str(), "loss:%u:%u=%lf", &n, &to, &number) == 3 && isUnit(n) && isUnit(to)) {
    units[n - 1].lossToDb[to - 1] = number;
  } else if (sscanf(option.c_str(), "%15[a-z]:%u=%31s", name, &n, value) == 3 && isUnit(n)) {
    setUnitOption(units[n - 1], name, value);
  } else if (sscanf(option.c_str(), "slowdown=%lf", &air_slowdown) != 1) {
    throw std::invalid_argument(option);
  }
}

// The option "reset" restores the defaults and cycles the power, and needs every unit closed.
// A wedged one stays so, and is no longer found.
EXPORTED void soapy_sim_set(const char *options) {
  Lock lock;
  std::istringstream words(options);
  for (std::string option; words >> option;) {
    try {
      setOption(option);
    } catch (const std::exception &) {
      fail("bad option", option);
    }
  }
}

// What unit n has counted, in any process, or has been told, in this one. Gains are above the least.
EXPORTED double soapy_sim_get(int n, const char *name) {
  Lock lock;
  Unit &unit = units[n - 1];
  const Board &board = *unit.board;
  const Chain &in = unit.chains[SOAPY_SDR_RX][unit.streamChannel], &out = unit.chains[SOAPY_SDR_TX][unit.streamChannel];
  auto place = [](const std::vector<std::string> &names, const std::string &chosen) {
    return std::find(names.begin(), names.end(), chosen) - names.begin();
  };
  const std::pair<const char *, double> values[] = {
      {"owner", board.owner}, {"keyed", air_is_keyed(n - 1)}, {"send_gain", board.sendGain},
      {"transmissions", board.transmissions}, {"bursts", board.bursts}, {"late_bursts", board.lateBursts},
      {"faults_of_use", board.faultsOfUse}, {"channel", unit.streamChannel}, {"rate", in.rate},
      {"frequency", in.frequency}, {"bandwidth", in.bandwidth}, {"automatic_gain", in.automaticGain},
      {"receive_gain", unit.gainDb(SOAPY_SDR_RX, unit.streamChannel)},
      {"receive_antenna", place(unit.profile.antennas[SOAPY_SDR_RX], in.antenna)},
      {"send_antenna", place(unit.profile.antennas[SOAPY_SDR_TX], out.antenna)},
      {"clock_source", place(unit.profile.clocks, unit.clockSource)},
      {"time_source", place(unit.profile.clocks, unit.timeSource)}, {"stream_arguments", unit.streamArguments}};
  for (auto [known, value] : values) {
    if (!strcmp(known, name)) return value;
  }
  fail("no such value", name);
  return 0;
}

static std::string argument(const SoapySDR::Kwargs &args, const std::string &key, const std::string &otherwise) {
  return args.count(key) ? args.at(key) : otherwise;
}

static SoapySDR::KwargsList find(const std::string &driver, const SoapySDR::Kwargs &args) {
  Lock lock;
  std::string wanted = driver == "remote" ? argument(args, "remote:driver", "other") : driver;
  SoapySDR::KwargsList found;
  for (const Unit &unit : units) {
    std::string n = std::to_string(unit.antenna + 1), serial = "000" + n, uri = "usb:1." + n + ".5";
    bool plugged = !unit.driver.empty() && !(unit.fault == "unplugged" && unit.faultAfter == 0);
    if (plugged && (wanted == unit.driver || wanted == "other") && argument(args, "serial", serial) == serial &&
        argument(args, "uri", uri) == uri) {
      found.push_back({{"serial", serial}, {"uri", uri}, {"label", "Simulated " + profileOf(unit.driver).hardware + " " + serial}});
    }
  }
  return found;
}

static SoapySDR::Device *make(const SoapySDR::Kwargs &args) {
  SoapySDR::KwargsList found = find(args.at("driver"), args);
  if (found.empty()) throw std::runtime_error("no device was found");
  Unit &unit = units[std::stoi(found[0].at("serial")) - 1];
  const Profile &profile = profileOf(unit.driver);
  return new SimulatedDevice(unit, args.at("driver") == "remote" ? behindServer(profile) : profile);
}

static struct PlugIn {
  PlugIn() {
    static_assert(AIR_ANTENNAS * sizeof(Board) <= AIR_MAKE_BYTES);
    const char *path = getenv("SOAPY_SIM_AIR"), *options = getenv("SOAPY_SIM");
    boards = (Board *)air_join(path, AIR_SOAPY);
    if (!boards) fail("cannot share the air", path ? path : "no memory");
    srand48(getpid());
    restoreDefaults();
    soapy_sim_set(options ? options : "");
  }
} plugIn;

#define REGISTER(driver) \
  static SoapySDR::Registry driver##Entry( \
      #driver, [](const SoapySDR::Kwargs &args) { return find(#driver, args); }, make, SOAPY_SDR_ABI_VERSION)

REGISTER(uhd);
REGISTER(lime);
REGISTER(bladerf);
REGISTER(plutosdr);
REGISTER(hackrf);
REGISTER(rtlsdr);
REGISTER(remote);
REGISTER(other);
