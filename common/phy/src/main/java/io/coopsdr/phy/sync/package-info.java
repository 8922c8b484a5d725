/** Cleans a received stream before anything is looked for in it. */
@NullMarked
package io.coopsdr.phy.sync;

import org.jspecify.annotations.NullMarked;
