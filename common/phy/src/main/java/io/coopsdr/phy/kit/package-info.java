/** The checks that every scheme must pass, for any test framework or none. */
@NullMarked
package io.coopsdr.phy.kit;

import org.jspecify.annotations.NullMarked;
