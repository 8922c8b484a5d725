/** The cleaning stage that all receivers share. Not offered to users. */
@NullMarked
package io.coopsdr.phy.sync.internal;

import org.jspecify.annotations.NullMarked;
