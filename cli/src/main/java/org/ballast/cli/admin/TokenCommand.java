package org.ballast.cli.admin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.ballast.dashboard.web.Caller;
import org.ballast.dashboard.web.Token;
import org.ballast.dashboard.web.TokenFile;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "token", description = "Make, list and remove the tokens of the dashboard and the HTTP API.")
final class TokenCommand {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    static final class FileOption {
        @Option(
                names = "--tokens",
                paramLabel = "FILE",
                defaultValue = "${env:BALLAST_TOKENS:-tokens.jsonl}",
                description = "Keep the tokens in this file (default: ${DEFAULT-VALUE}).")
        private Path path;

        TokenFile file() {
            return new TokenFile(path);
        }
    }

    @Command(
            name = "add",
            description = "Make a token and print it. The file keeps only its hash, so it cannot be shown again.")
    void add(
            @Parameters(paramLabel = "NAME", description = "The name of the token's holder.") String name,
            @Option(
                            names = "--role",
                            required = true,
                            paramLabel = "ROLE",
                            description =
                                    "Give it this role. An operator reads and writes everything, a viewer reads everything, and a provider reads and writes its own units.")
                    Caller.Role role,
            @Option(
                            names = "--portfolio",
                            paramLabel = "NAME",
                            description = "Give a provider this portfolio. Repeat the option for several.")
                    @Nullable
                    List<String> portfolios,
            @Option(
                            names = "--per-second",
                            paramLabel = "N",
                            defaultValue = "" + Token.PER_SECOND,
                            description = "Allow it this many requests a second (default: ${DEFAULT-VALUE}).")
                    int perSecond,
            @Mixin FileOption tokens)
            throws IOException {
        spec.commandLine()
                .getOut()
                .println(tokens.file().add(name, role, Objects.requireNonNullElse(portfolios, List.of()), perSecond));
        spec.commandLine()
                .getErr()
                .println("Keep it now: " + tokens.path + " holds only its hash. Serve with --tokens " + tokens.path
                        + ".");
    }

    @Command(name = "list", description = "Print each token's name, role, rate and portfolios.")
    void list(@Mixin FileOption tokens) {
        tokens.file()
                .read()
                .forEach(token -> spec.commandLine()
                        .getOut()
                        .println(token.name() + ": " + Labels.of(token.role())
                                + (token.portfolios().isEmpty()
                                        ? ""
                                        : " of '" + String.join("', '", token.portfolios()) + "'")
                                + ", " + token.perSecond() + " requests a second"));
    }

    @Command(
            name = "remove",
            description = "Remove a token. A running service refuses it within a second, and ends its streams.")
    void remove(
            @Parameters(paramLabel = "NAME", description = "The name of the token's holder.") String name,
            @Mixin FileOption tokens)
            throws IOException {
        tokens.file().remove(name);
    }
}
