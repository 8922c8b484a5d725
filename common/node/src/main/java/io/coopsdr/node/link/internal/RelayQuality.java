package io.coopsdr.node.link.internal;

/** The SNR that a relay is expected to have on each hop of one direction; NaN if none is known. */
record RelayQuality(int id, double firstHopDb, double secondHopDb) {}
