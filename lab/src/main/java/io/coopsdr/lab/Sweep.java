package io.coopsdr.lab;

import java.util.List;

/**
 * One link at a list of SNRs, which run in order.
 *
 * @param floorErrors the sweep ends early at a point with fewer frames in error than this, since
 *     higher SNRs would show nothing; zero runs every point
 */
public record Sweep(Link link, List<Double> snrDb, long seed, StoppingRule rule, int floorErrors) {}
