package io.coopsdr.node;

import io.coopsdr.node.internal.Plugins;
import io.coopsdr.phy.BadInputException;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Gives every program the same exit statuses and the same short error messages. */
public final class Program {
  /** The release, as in the poms. */
  public static final String VERSION = "0.1.0";

  /** The run failed: a file is incomplete, a radio was lost. */
  public static final int FAILED = 1;

  /** Bad usage, configuration or input file. */
  public static final int BAD_INPUT = 2;

  private Program() {}

  /** Runs a picocli command and ends the process with its status. */
  public static void exit(Object command, String... args) {
    exitWith(() -> command, args);
  }

  /** As {@link #exit}, for a command that a plugin may keep from being set up. */
  public static void exitWith(Supplier<Object> command, String... args) {
    Locale.setDefault(Locale.ROOT);
    int status = FAILED;
    try {
      Plugins.check();
      status = commandLine(command.get()).execute(args);
    } catch (BadInputException e) {
      System.err.println("coopsdr: " + e.getMessage());
      status = BAD_INPUT;
    } catch (OutOfMemoryError e) {
      System.err.println("coopsdr: out of memory; ask for less, or raise -Xmx in JAVA_OPTS");
    } catch (ExceptionInInitializerError e) {
      // The registers of schemes and back ends are filled, and refuse a jar, as their classes load.
      if (!(e.getCause() instanceof BadInputException refusal)) {
        throw e;
      }
      System.err.println("coopsdr: " + refusal.getMessage());
      status = BAD_INPUT;
    }
    System.exit(status);
  }

  /** A command line that reports errors in a line or two; COOPSDR_DEBUG adds the stack trace. */
  public static CommandLine commandLine(Object command) {
    return new CommandLine(command)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setExecutionStrategy(Program::execute)
        .setParameterExceptionHandler(
            (error, args) -> {
              CommandLine line = error.getCommandLine();
              line.getErr().println("coopsdr: " + error.getMessage());
              if (!CommandLine.UnmatchedArgumentException.printSuggestions(error, line.getErr())) {
                line.getErr()
                    .println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
              }
              return BAD_INPUT;
            })
        .setExecutionExceptionHandler(
            (error, line, parsed) -> {
              line.getErr().println("coopsdr: " + describe(error));
              if (System.getenv("COOPSDR_DEBUG") != null) {
                error.printStackTrace(line.getErr());
              }
              return error instanceof BadInputException ? BAD_INPUT : FAILED;
            });
  }

  /** A {@link Path} drops a last slash, so {@code -o out/} would make a file named "out". */
  private static int execute(ParseResult parsed) {
    for (ParseResult level = parsed; level != null; level = level.subcommand()) {
      for (ArgSpec argument : level.matchedArgs()) {
        if (argument.type() == Path.class && !argument.paramLabel().equals("FOLDER")) {
          for (String name : argument.originalStringValues()) {
            if (name.endsWith("/") || name.endsWith(File.separator)) {
              throw new ParameterException(
                  level.commandSpec().commandLine(), name + " is a folder; name a file");
            }
          }
        }
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  /** Ends a command whose results no longer reach standard output, of which Java says nothing. */
  public static void checkOutput(PrintWriter out) {
    if (out.checkError() || System.out.checkError()) {
      throw new UncheckedIOException(new IOException("standard output is closed or full"));
    }
  }

  /** An exception in a user's words. */
  public static String describe(Throwable error) {
    if (error instanceof UncheckedIOException && error.getCause() != null) {
      return describe(error.getCause());
    } else if (error instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or folder";
    } else if (error instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    return Objects.requireNonNullElse(error.getMessage(), error.toString());
  }
}
