/** The commands {@code doctor}, which checks HackRFs and what they hear, and {@code radio-off}. */
@NullMarked
package io.coopsdr.cli.doctor;

import org.jspecify.annotations.NullMarked;
