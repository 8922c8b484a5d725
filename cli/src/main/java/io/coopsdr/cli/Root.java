package io.coopsdr.cli;

import io.coopsdr.node.Program;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code coopsdr} command without its subcommands. */
@Command(
    name = "coopsdr",
    description = "A software-defined-radio baseband for cooperative relaying.",
    version = "coopsdr " + Program.VERSION,
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT)
class Root {}
