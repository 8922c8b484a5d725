package io.coopsdr.lab;

/** The result of a sweep at one SNR. */
public record Point(Sweep sweep, double snrDb, Tally tally) {}
