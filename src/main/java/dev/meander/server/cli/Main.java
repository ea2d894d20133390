package dev.meander.server.cli;

import dev.meander.server.config.StartupException;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** {@code bin/meander}. */
@Command(
    name = "meander",
    description = "Spatial queries, history and geofence events on Kafka.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    subcommands = {DemoCommand.class, ServeCommand.class, BrokerCommand.class, ImportCommand.class})
public final class Main {
  private static final int FAILED = 1;
  private static final int USAGE = 2;

  private Main() {}

  public static void main(String[] args) {
    keepACommonPool();
    System.exit(commandLine().execute(args));
  }

  /** On two cores or fewer, Java would start a new thread for each answer of another instance. */
  private static void keepACommonPool() {
    int threads = Math.max(2, Runtime.getRuntime().availableProcessors() - 1);
    System.getProperties()
        .putIfAbsent("java.util.concurrent.ForkJoinPool.common.parallelism", "" + threads);
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::explainUsage)
        .setExecutionExceptionHandler(Main::explainFailure);
  }

  private static int explainUsage(ParameterException mistake, String[] args) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    if (args.length == 0) {
      command.usage(err);
      return USAGE;
    }
    err.println("meander: " + mistake.getMessage());
    UnmatchedArgumentException.printSuggestions(mistake, err);
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return USAGE;
  }

  /**
   * What the user can mend gets one line. Anything else is a fault of ours, and keeps its trace.
   */
  private static int explainFailure(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    if (!(failure instanceof StartupException)) {
      throw failure;
    }
    command.getErr().println("meander: " + failure.getMessage());
    return FAILED;
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"meander " + (version == null ? "(built from source)" : version)};
    }
  }
}
