/** The {@code doctor} command, which checks HackRFs and what they hear. */
@NullMarked
package io.coopsdr.cli.doctor;

import org.jspecify.annotations.NullMarked;
