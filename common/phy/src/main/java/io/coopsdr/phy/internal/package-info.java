/** What the other modules need of this one and users do not. It may change in any release. */
@NullMarked
package io.coopsdr.phy.internal;

import org.jspecify.annotations.NullMarked;
