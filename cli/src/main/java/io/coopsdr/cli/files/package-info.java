/** The commands that make and read recordings: encode, decode and record. */
@NullMarked
package io.coopsdr.cli.files;

import org.jspecify.annotations.NullMarked;
