/** Measurements of the on-air modem that take many simulated points each. */
@NullMarked
package io.coopsdr.lab.study;

import org.jspecify.annotations.NullMarked;
