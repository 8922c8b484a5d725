// The link as the page knows it: the settings, and each program's status events of the last minute.

export const HISTORY_SECONDS = 60;

/** A program that has been silent this long is taken to be gone. */
const STALE_SECONDS = 1.5;

/** Readouts average over this long, which steadies them under block fading. */
const READOUT_SECONDS = 0.7;

export class Model {
  statuses = new Map();
  last = 0;
  message = null;

  /** Takes an answer of /state. */
  add({ events, ...state }) {
    Object.assign(this, state);
    for (const event of events) {
      if (event.event === 'message') {
        this.message = event;
      } else {
        if (!this.statuses.has(event.node)) this.statuses.set(event.node, []);
        this.statuses.get(event.node).push(event);
      }
    }
    for (const list of this.statuses.values()) {
      while (list.length > 1 && list[0].t < this.t - HISTORY_SECONDS - 2) list.shift();
    }
  }

  get relays() {
    return Array.from({ length: this.link.relays }, (_, k) => `relay${k + 1}`);
  }

  get nodes() {
    return ['source', ...this.relays, 'destination'];
  }

  /** Whether this dashboard gets a program's events. */
  sees(program) {
    return this.served_by === 'demo' || this.served_by === program;
  }

  history(program, seconds = Infinity, until = this.t) {
    return (this.statuses.get(program) ?? []).filter(({ t }) => t <= until && t > until - seconds);
  }

  /** A program's latest status, if it is still running. */
  status(program) {
    return this.history(program, STALE_SECONDS).at(-1);
  }

  /** How much a counter rose lately. It is never negative, although a restart resets it. */
  rise(program, counter, seconds = READOUT_SECONDS, until = this.t) {
    const list = this.history(program, seconds, until);
    return list.length > 1 ? Math.max(0, list.at(-1)[counter] - list[0][counter]) : NaN;
  }

  /** The same by the second, on the program's own clock. */
  perSecond(program, counter, seconds, until) {
    return this.rise(program, counter, seconds, until) / this.rise(program, 'seconds', seconds, until);
  }

  /**
   * Bytes are released in order and so in lumps, and a file's only at its end, but frames are counted
   * as they arrive. Each is worth the mean of all so far, repair frames among them.
   */
  goodput(seconds, until) {
    const rise = (counter) => this.rise('destination', counter, seconds, until);
    const total = this.history('destination', seconds, until).at(-1);
    const arriving = total?.file && !total.file.complete ? total.file.bytes * fileShare(total.file) : 0;
    const bytesPerFrame = (total?.bytes_delivered + arriving) / total?.frames_delivered || 0;
    return (8 * bytesPerFrame * rise('frames_delivered')) / rise('seconds');
  }

  /** The destination learns of losses from later frames, so a total outage is told by the source. */
  frameError(seconds, until) {
    const delivered = this.rise('destination', 'frames_delivered', seconds, until);
    const lost = this.rise('destination', 'frames_lost', seconds, until);
    const begun = this.history('destination', seconds, until).at(-1)?.frames_delivered > 0;
    if (begun && delivered === 0 && this.rise('source', 'frames_sent', seconds, until) > 0) return 1;
    return lost / (lost + delivered);
  }

  /** What the destination has just measured of a relay. */
  arrival(relay) {
    const recent = this.history('destination', READOUT_SECONDS).map((s) => heardIn(s.recent, relay));
    const newest = recent.at(-1) ?? recent.at(-2);
    return newest && { ...newest, snr_db: meanDb(recent.map((r) => r?.snr_db)) };
  }

  /** A link's SNR as its receiver measures it; on the emulator's own page, as it is set. */
  snr(from, to) {
    if (this.served_by === 'emulator') {
      return this.status('emulator')?.links.find((l) => l.from === from && l.to === to)?.snr_db;
    } else if (from !== 'source') {
      return this.arrival(from)?.snr_db;
    } else if (to === 'destination') {
      return meanDb(this.history(to, 2).map((s) => s.recent.direct_snr_db));
    }
    const hears = this.rise(to, 'frames_heard') + this.rise(to, 'frames_rejected') > 0;
    return hears ? meanDb(this.history(to, 2).map((s) => s.snr_db)) : NaN;
  }

  /** A word or two on what a node is doing, and whether it takes part in the link. */
  state(node) {
    const status = this.status(node);
    if (!this.sees(node)) {
      const connected = this.status('emulator')?.connected.includes(node);
      if (connected !== undefined) return connected ? ['connected', true] : ['not connected', false];
      if (!node.startsWith('relay') || !this.sees('destination')) return ['', true];
      return this.arrival(node) ? ['heard', true] : ['not heard', false];
    }
    if (!status) return [this.statuses.has(node) ? 'not running' : 'starting', false];
    if (status.enabled === false) return ['switched off', false];
    if (this.link.two_way && !node.startsWith('relay')) {
      return status.connected ? ['connected', true] : ['no answer', false];
    }
    const [counter, busy, idle] = ACTIVITIES[node] ?? ACTIVITIES.relay;
    return this.rise(node, counter, STALE_SECONDS) > 0 ? [busy, true] : [idle, false];
  }
}

const ACTIVITIES = {
  source: ['bursts_sent', 'sending', 'idle'],
  relay: ['frames_forwarded', 'forwarding', 'listening'],
  destination: ['frames_delivered', 'receiving', 'listening'],
};

/** How much the destination has of a file: of its bytes on a two-way link, or else of its frames. */
export const fileShare = (file) =>
  'bytes_stored' in file ? file.bytes_stored / file.bytes || 0 : file.frames_stored / file.frames_needed;

/** A relay's entry in a frame, or in a summary of frames. */
export const heardIn = (frames, relay) => frames?.relays.find(({ id }) => `relay${id}` === relay);

function meanDb(values) {
  const known = values.filter(Number.isFinite);
  return 10 * Math.log10(known.reduce((sum, db) => sum + 10 ** (db / 10), 0) / known.length);
}
