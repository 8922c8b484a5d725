package io.coopsdr.phy.scheme;

import java.util.List;

/**
 * What the destination heard of one frame's payload. Relays that fit the code's window share a
 * branch; a relay further off in time or frequency gets its own, in which the others are noise or
 * have been cancelled. Any non-empty set of roles may be present, and a role may appear twice.
 */
public record Reception(int segments, List<Branch> branches) {}
