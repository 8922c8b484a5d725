/** The live dashboard: a web page on a running demo or node. */
@NullMarked
package io.coopsdr.cli.dashboard;

import org.jspecify.annotations.NullMarked;
