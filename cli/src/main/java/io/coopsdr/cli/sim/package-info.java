/** The sim and figures commands. */
@NullMarked
package io.coopsdr.cli.sim;

import org.jspecify.annotations.NullMarked;
