package org.ballast.feeds.format;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.ballast.feeds.cim.CimReader;
import org.ballast.feeds.elexon.ElexonReader;
import org.ballast.feeds.elexon.ElexonTables;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.table.Spelling;
import org.ballast.model.admission.InputRules;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** Reads files of any supported format, packed or not. Each method refuses all of its files or none. */
public final class FeedReader {
    /** The largest file, once unpacked. */
    public static final long FILE_BYTES = 512L << 20;

    /** What lies beside data in a folder or an archive. */
    private static final Pattern BYSTANDER =
            Pattern.compile("(?i).*(\\.(ya?ml|md|pdf|html?|xsd|png|log)|(readme|licen[cs]e)[\\w.]*)");

    private FeedReader() {}

    /** Reads what is to be sent to a running system, whose settings the roster must have. */
    public static Intake news(List<FeedFile> files, Roster roster, FeedMemory memory) {
        Settings settings = roster.settings().orElseThrow();
        var intake = new Intake(roster, false);
        read(files, EnumSet.allOf(Format.class), Spelling.of(settings), intake, memory);
        check(intake.inputs(), settings);
        return intake;
    }

    /** Returns the reader of Elexon's files, which has more to give once the period is known. */
    static ElexonReader read(
            List<FeedFile> given, Set<Format> allowed, Spelling spelling, Intake intake, FeedMemory memory) {
        var elexon = new ElexonReader(intake);
        try (var unpacked = new Unpacked()) {
            given.forEach(unpacked::add);
            var documents = new ArrayList<FeedFile>();
            var scenarios = new LinkedHashSet<List<Input>>();
            int read = 0;
            for (FeedFile file : unpacked.files()) {
                if (!given.contains(file) && BYSTANDER.matcher(file.name()).matches()) {
                    intake.warn(
                            given.get(0).name(),
                            "not read",
                            String.valueOf(file.path().getFileName()));
                    continue;
                }
                read++;
                Format format = Format.of(file);
                if (format == Format.UNKNOWN || !allowed.contains(format)) {
                    throw new BadInputException(
                            file.name(),
                            file.path().toFile().length() == 0
                                    ? "is empty"
                                    : "is " + format.description
                                            + (format == Format.UNKNOWN ? "" : ", not the format asked for"));
                }
                switch (format) {
                    case CIM_XML -> documents.add(file);
                    case ELEXON_JSON -> elexon.readJson(file);
                    case ELEXON_CSV -> elexon.readTable(file, spelling);
                    default ->
                        scenarios.add(scenario(file, intake.roster().settings().orElseThrow()));
                }
            }
            if (read == 0) {
                throw new BadInputException(given.get(0).name(), "holds no file to read");
            }
            scenarios.stream()
                    .flatMap(List::stream)
                    .sorted(Comparator.comparing(Input::issuedAt))
                    .forEachOrdered(intake::add);
            elexon.finish(memory.claims(), memory.versions());
            new CimReader(intake, memory.claims(), memory.versions(), memory.bids()).read(documents);
        }
        if (intake.matchedNothing()) {
            throw new BadInputException(intake.warnings());
        }
        return elexon;
    }

    private static List<Input> scenario(FeedFile file, Settings settings) {
        return family(file.path()).size() > 1
                ? ScenarioReader.readFile(file.path(), settings)
                : ScenarioReader.readFile(file.text(), settings);
    }

    /** A file with those beside it that are read with it, such as orders with their couplings. */
    public static List<Path> family(Path file) {
        return ScenarioReader.family(file);
    }

    /** Refuses what the pipeline would refuse whenever it arrived. */
    static void check(List<Input> inputs, Settings settings) {
        var faults = new LinkedHashSet<Fault>();
        BiConsumer<String, List<Fault>> note =
                (what, found) -> found.forEach(fault -> faults.add(new Fault(what, fault.toString())));
        for (Input input : inputs) {
            if (input instanceof Unit unit) {
                note.accept("unit " + unit.name(), InputRules.check(unit, settings));
            } else if (input instanceof Update update) {
                note.accept(
                        Labels.of(update.series()) + " of " + update.subject(),
                        InputRules.check(
                                update, arrival(update, update.segments().get(0).start()), settings));
            } else if (input instanceof OutsideOrders batch) {
                batch.orders()
                        .forEach(order -> note.accept(
                                "order " + order.id(),
                                InputRules.check(order, arrival(batch, order.start()), settings)));
            }
        }
        if (!faults.isEmpty()) {
            throw new BadInputException(List.copyOf(faults));
        }
    }

    private static Instant arrival(Input input, Instant applies) {
        return input.issuedAt().equals(Input.OUTSET) ? applies : input.issuedAt();
    }

    /** Whether it is CSV with no footer whose last line has no end. Other formats show by themselves that they are cut. */
    public static boolean mayBeCutShort(FeedFile file) throws IOException {
        try (var bytes = new RandomAccessFile(file.path().toFile(), "r")) {
            byte[] tail = new byte[(int) Math.min(4, bytes.length())];
            bytes.seek(bytes.length() - tail.length);
            bytes.readFully(tail);
            if (new String(tail, StandardCharsets.ISO_8859_1).matches("(?s).*[\\r\\n]\\x00*")
                    || Unpacked.isPacked(file.path())) {
                return false;
            }
        }
        Format format = Format.of(file);
        return format == Format.SCENARIO_CSV || (format == Format.ELEXON_CSV && !ElexonTables.hasFooter(file));
    }

    /** Says how many units, updates and orders there are. */
    public static String count(List<Input> inputs) {
        long orders = inputs.stream()
                .mapToLong(input ->
                        input instanceof OutsideOrders batch ? batch.orders().size() : 0)
                .sum();
        return counted(inputs.stream().filter(Unit.class::isInstance).count(), "unit") + ", "
                + counted(inputs.stream().filter(Update.class::isInstance).count(), "update") + " and "
                + counted(orders, "order");
    }

    private static String counted(long count, String thing) {
        return count + " " + thing + (count == 1 ? "" : "s");
    }
}
