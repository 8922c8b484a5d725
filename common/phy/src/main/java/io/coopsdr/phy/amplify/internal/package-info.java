/**
 * Amplify-and-forward: relays send phase I's samples on, and the destination combines the copies.
 */
@NullMarked
package io.coopsdr.phy.amplify.internal;

import org.jspecify.annotations.NullMarked;
