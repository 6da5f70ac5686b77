package org.ballast.cli.feed;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.ballast.cli.Interruption;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.Publisher;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Folders;
import org.ballast.feeds.intake.Roster;
import org.ballast.feeds.live.Address;
import org.ballast.feeds.live.Courier;
import org.ballast.feeds.live.Destination;
import org.ballast.feeds.live.DropFolder;
import org.ballast.feeds.live.Follower;
import org.ballast.feeds.live.Poller;
import org.ballast.feeds.live.Window;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ballast publish}. */
@Command(
        name = "publish",
        description =
                "Send tables, CIM XML, or the files of ENTSO-E or Elexon to a running system, once or as they appear.")
final class PublishCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    ClusterOptions clusterOptions;

    @Parameters(
            arity = "0..*",
            paramLabel = "PATH",
            description = "The files, folders, or zip or gzip archives to send. All are checked before any is sent.")
    List<Path> paths = new ArrayList<>();

    @Option(
            names = "--watch",
            paramLabel = "DIR",
            description = "Send each file that is dropped in this folder, and move it to done/ or rejected/ there.")
    @Nullable
    Path watched;

    @Option(
            names = "--poll",
            paramLabel = "URL",
            description =
                    "Fetch this address again and again, and send what is new. env:NAME takes the address from that variable.")
    @Nullable
    String polled;

    @Option(
            names = "--every",
            paramLabel = "DURATION",
            defaultValue = "PT1M",
            description = "Wait this long between polls (default: ${DEFAULT-VALUE}).")
    Duration every;

    @Option(
            names = "--back",
            paramLabel = "DURATION",
            description = "Ask this far into the past in each poll (default: P1D for ENTSO-E, PT1H for Elexon).")
    @Nullable
    Duration back;

    @Option(
            names = "--ahead",
            paramLabel = "DURATION",
            description = "Ask this far into the future in each poll (default: P2D for ENTSO-E, PT2H for Elexon).")
    @Nullable
    Duration ahead;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            defaultValue = "PT1M",
            description = "Wait this long for each whole reply to a poll (default: ${DEFAULT-VALUE}).")
    Duration timeout;

    @Option(
            names = "--settle",
            paramLabel = "DURATION",
            defaultValue = "PT2S",
            description = "Read a dropped file once it has not changed for this long (default: ${DEFAULT-VALUE}).")
    Duration settle;

    @Option(
            names = "--patience",
            paramLabel = "DURATION",
            defaultValue = "PT30S",
            description =
                    "Give a dropped file that seems unfinished or faulty this long to be completed (default: ${DEFAULT-VALUE}).")
    Duration patience;

    @Option(
            names = "--memory",
            paramLabel = "FILE",
            description =
                    "Remember outages, exchanges and bids in this file from one call to the next. --watch keeps such a file in its folder.")
    @Nullable
    Path memory;

    @Option(
            names = "--acknowledgements",
            paramLabel = "DIR",
            description =
                    "Write an acknowledgement of each CIM document that is named or dropped to this folder, in a subfolder for its sender.")
    @Nullable
    Path acknowledged;

    @Option(
            names = "--grid",
            paramLabel = "FILE",
            description = "Replace the grid in force with this XIIDM, UCTE-DEF, IEEE CDF or CGMES file.")
    @Nullable
    Path grid;

    @Option(names = "--add-units", description = "Define the units of CIM and Elexon files that the system lacks.")
    boolean addUnits;

    /** Files named on the command line are sent as often as they are named, so they need no transaction. */
    private final class RunningSystem implements Destination {
        private final Publisher publisher;
        private boolean following;

        RunningSystem(Publisher publisher) {
            this.publisher = publisher;
        }

        @Override
        public Roster roster() {
            return new Roster(publisher.settings(), publisher.units(), addUnits).withOrders(publisher::activatedOrders);
        }

        @Override
        public Instant earliestArrival() {
            return publisher.earliestArrival();
        }

        @Override
        public boolean publishOnce(String id, List<Input> inputs) {
            if (following) {
                return publisher.publishOnce(id, inputs);
            }
            publisher.publish(inputs);
            return true;
        }
    }

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        checkOptions();
        Address address = polled == null ? null : address(polled);
        Path memoryFile = memory != null || watched == null ? memory : watched.resolve(DropFolder.MEMORY);
        // A restarted watcher has its predecessor's name, which fences whatever that one left in doubt.
        UUID name = watched == null
                ? UUID.randomUUID()
                : UUID.nameUUIDFromBytes(watched.toRealPath().toString().getBytes(StandardCharsets.UTF_8));
        try (Connection connection = clusterOptions.connect();
                var publisher = new Publisher(connection.cluster(), name.toString())) {
            var system = new RunningSystem(publisher);
            var courier = new Courier(system, memoryFile, acknowledged == null ? null : Folders.create(acknowledged));
            if (grid != null) {
                publisher.publish(List.copyOf(ScenarioReader.readGrid(grid, publisher.settings())));
                report("Sent the grid of " + grid + ".");
            }
            if (paths.isEmpty()) { // Fails now if nothing runs in the namespace, rather than with each file.
                publisher.settings();
            } else {
                courier.receive("", paths.stream().map(FeedFile::of).toList(), () -> true, true, this::report);
            }
            system.following = true;
            follow(courier, address);
        }
        return 0;
    }

    private void checkOptions() {
        if (paths.isEmpty() && watched == null && polled == null && grid == null) {
            throw new BadInputException("publish", "name some files, or give --watch or --poll");
        }
        Stream.concat(paths.stream(), Stream.ofNullable(watched))
                .filter(path -> !Files.exists(path))
                .findFirst()
                .ifPresent(path -> {
                    throw new BadInputException(path.toString(), "no such file or folder");
                });
        if (memory != null && !Files.isDirectory(memory.toAbsolutePath().resolveSibling("."))) {
            throw new BadInputException("--memory", "its folder does not exist");
        }
        for (Duration reach : Stream.of(back, ahead).filter(Objects::nonNull).toList()) {
            if (polled == null || reach.isNegative() || reach.compareTo(Duration.ofDays(3 * 366)) > 0) {
                throw new BadInputException(
                        "--back and --ahead", polled == null ? "go with --poll" : "must be from PT0S to P1098D");
            }
        }
        new TreeMap<>(Map.of("--every", every, "--timeout", timeout, "--settle", settle, "--patience", patience))
                .forEach((option, time) -> {
                    if (time.compareTo(Duration.ofMillis(10)) < 0 || time.compareTo(Duration.ofDays(1)) > 0) {
                        throw new BadInputException(option, "must be from PT0.01S to P1D");
                    }
                });
    }

    private static Address address(String given) {
        String text = given.startsWith("env:") ? System.getenv(given.substring("env:".length())) : given;
        if (text == null) {
            throw new BadInputException("--poll", "that environment variable is not set");
        }
        return Address.parse(text);
    }

    private void follow(Courier courier, @Nullable Address address)
            throws IOException, InterruptedException, ExecutionException {
        try (var stop = new Interruption();
                DropFolder drop =
                        watched == null ? null : new DropFolder(watched, courier, settle, patience, this::report)) {
            var followers = new ArrayList<Follower>();
            if (drop != null) {
                followers.add(drop);
                report("Watching " + watched + "; Ctrl-C stops.");
            }
            if (address != null) {
                followers.add(new Poller(address, new Window(back, ahead), courier, every, timeout, this::report));
                report("Polling " + address + " every " + every + "; Ctrl-C stops.");
            }
            if (!followers.isEmpty()) {
                Follower.followAll(followers, stop);
            }
        }
    }

    private void report(String message) {
        spec.commandLine().getErr().println(message);
    }
}
