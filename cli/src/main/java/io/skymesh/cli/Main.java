package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.runtime.console.StandardOutput;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses the command line, and turns failures into messages and exit statuses. */
@Command(
    name = "skymesh",
    description = "An emulation testbed for airborne networks.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class)
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  private static final List<Map.Entry<String, Class<?>>> SUBCOMMANDS =
      List.of(
          Map.entry("run", RunCommand.class),
          Map.entry("sweep", SweepCommand.class),
          Map.entry("validate", ValidateCommand.class),
          Map.entry("schema", SchemaCommand.class),
          Map.entry("tracks", TracksCommand.class),
          Map.entry("topology", TopologyCommand.class),
          Map.entry("coverage", CoverageCommand.class),
          Map.entry("status", StatusCommand.class),
          Map.entry("why", WhyCommand.class),
          Map.entry("fault", FaultCommand.class),
          Map.entry("forward", ForwardCommand.class),
          Map.entry("exec", ExecCommand.class),
          Map.entry("capture", CaptureCommand.class),
          Map.entry("upload", UploadCommand.class),
          Map.entry("report", ReportCommand.class),
          Map.entry("stop", StopCommand.class),
          Map.entry("down", DownCommand.class),
          Map.entry("image", ImageCommand.class),
          Map.entry("classpath", ClasspathCommand.class),
          Map.entry("completion", CompletionCommand.class),
          Map.entry("role", RoleCommand.class));

  private Main() {}

  public static void main(String[] args) {
    exit(new Main(), args);
  }

  /** Runs a picocli command, and exits with its status, or with 1 if its output was lost. */
  public static void exit(Object command, String[] args) {
    StandardOutput output = StandardOutput.install();
    int status = execute(command, args);
    try {
      output.check();
    } catch (RunFailedException e) {
      status = Math.max(status, failure(e));
    }
    System.exit(status);
  }

  /** Runs a picocli command, and returns its exit status. */
  public static int execute(Object command, String[] args) {
    CommandLine line = new CommandLine(command);
    if (command instanceof Main) {
      addSubcommands(line, args.length == 0 ? "" : args[0]);
    }
    return line.setExpandAtFiles(false)
        .setParameterExceptionHandler((e, _) -> misuse(e))
        .setExecutionExceptionHandler((e, _, _) -> failure(e))
        .setExecutionStrategy(Main::runLast)
        .execute(args);
  }

  /** Reading the options of all commands takes longer than most commands do. */
  private static void addSubcommands(CommandLine line, String firstWord) {
    boolean needsAll =
        firstWord.equals("completion")
            || SUBCOMMANDS.stream().noneMatch(command -> command.getKey().equals(firstWord));
    for (Map.Entry<String, Class<?>> command : SUBCOMMANDS) {
      if (needsAll || command.getKey().equals(firstWord)) {
        // Only a CommandLine of its own runs the command's model transformer.
        line.addSubcommand(command.getKey(), new CommandLine(command.getValue()));
      }
    }
  }

  private static int runLast(CommandLine.ParseResult parsed) {
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (LinkageError e) {
      return failure(
          e.getCause() instanceof RunFailedException cause
              ? cause
              : new RunFailedException(
                  "cannot load a class; does SKYMESH_PLUGINS lack a jar, or have one built for"
                      + " another version? "
                      + e));
    } catch (OutOfMemoryError e) {
      return failure(e);
    }
  }

  private static int misuse(ParameterException e) {
    CommandLine command = e.getCommandLine();
    if (RunFailedException.describe(e).startsWith("Missing required subcommand")) {
      command.usage(System.err);
    } else {
      System.err.println("skymesh: " + Text.printable(RunFailedException.describe(e)));
      UnmatchedArgumentException.printSuggestions(e, command.getErr());
      if (command.getCommandName().equals("exec")) {
        command.getErr().println("Put -- between the node and its command.");
      }
      command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  private static int failure(Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return failure(failure.getCause());
    }
    if (failure instanceof OutOfMemoryError) {
      return failure(
          new RunFailedException(
              "out of memory; give Java more, such as SKYMESH_JAVA_OPTS=-Xmx16g"));
    }
    if (failure instanceof BadInputException || failure instanceof RunFailedException) {
      System.err.println("skymesh: " + failure.getMessage());
    } else {
      System.err.println("skymesh: " + RunFailedException.internal(failure).getMessage());
    }
    return failure instanceof BadInputException ? BAD_INPUT : FAILED;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"skymesh " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
