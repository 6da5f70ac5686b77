package org.ballast.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.ballast.cli.admin.AdminCommands;
import org.ballast.cli.auction.AuctionCommands;
import org.ballast.cli.feed.FeedCommands;
import org.ballast.cli.pipeline.PipelineCommands;
import org.ballast.cli.price.PriceCommands;
import org.ballast.cli.scenario.ScenarioCommands;
import org.ballast.cli.study.StudyCommands;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code ballast} command. */
@Command(
        name = "ballast",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        description =
                "Balance a power system: clear the auctions for replacement reserve (rr) and manual frequency restoration reserve (mfrr), and cover the rest with a Balancing Mechanism (bm). Start with 'ballast demo'.")
public final class Main {
    private static final Logger LOG = LoggerFactory.getLogger(Main.class);

    private Main() {}

    public static void main(String[] arguments) {
        var out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        var err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        Interruption.exit(run(out, err, arguments));
    }

    /** Runs a command and returns its exit code: 0 done, 1 failed, 2 bad input or usage. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        int code = commands()
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler(Main::misused)
                .setExecutionExceptionHandler(Main::failed)
                .execute(arguments);
        out.flush();
        err.flush();
        return code;
    }

    static CommandLine commands() {
        var commands = new CommandLine(new Main());
        Stream.of(
                        PipelineCommands.ALL,
                        ScenarioCommands.ALL,
                        FeedCommands.ALL,
                        StudyCommands.ALL,
                        AuctionCommands.ALL,
                        PriceCommands.ALL,
                        AdminCommands.ALL)
                .flatMap(List::stream)
                .forEach(commands::addSubcommand);
        return commands;
    }

    private static int misused(CommandLine.ParameterException error, String[] arguments) {
        CommandLine command = error.getCommandLine();
        command.getErr().println(error.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(error, command.getErr());
        command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return 2;
    }

    private static int failed(Exception error, CommandLine command, CommandLine.ParseResult parsed) {
        LOG.debug("The command failed", error);
        command.getErr()
                .println(
                        error instanceof BadInputException
                                ? error.getMessage()
                                : "Failed: " + Failures.describe(error));
        return error instanceof BadInputException ? 2 : 1;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "Ballast "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
