package org.ballast.feeds.format;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.feeds.cim.Acknowledgements;
import org.ballast.feeds.cim.CimReader;
import org.ballast.feeds.elexon.ElexonReader;
import org.ballast.feeds.elexon.ElexonTables;
import org.ballast.feeds.entsoe.WebExport;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.feeds.intake.WideFeed;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.TextSource;
import org.ballast.feeds.table.UnpackLimits;
import org.ballast.feeds.table.WideTable;
import org.ballast.model.admission.InputRules;
import org.ballast.model.answer.Answer;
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
    public static final long FILE_BYTES = UnpackLimits.FILE_BYTES;

    /** What lies beside data in a folder or an archive. */
    private static final Pattern BYSTANDER =
            Pattern.compile("(?i).*(\\.(ya?ml|md|pdf|html?|xsd|png|log)|(readme|licen[cs]e)[\\w.]*)");

    private FeedReader() {}

    /** Reads what is to be sent to a running system, whose settings the roster must have. */
    public static Intake news(List<FeedFile> files, Roster roster, FeedMemory memory) {
        return news(files, roster, memory, new Acknowledgements(null));
    }

    /** The same, noting what becomes of each market document. */
    public static Intake news(
            List<FeedFile> files, Roster roster, FeedMemory memory, Acknowledgements acknowledgements) {
        Settings settings = roster.settings().orElseThrow();
        var intake = new Intake(roster, false);
        memory.aliases().forEach(roster::alias);
        read(files, EnumSet.allOf(Format.class), Spelling.of(settings), intake, memory, acknowledgements);
        memory.aliases().putAll(roster.aliases());
        check(intake.inputs(), settings);
        return intake;
    }

    /** Returns the reader of Elexon's files, which has more to give once the period is known. */
    static ElexonReader read(
            List<FeedFile> given,
            Set<Format> allowed,
            Spelling spelling,
            Intake intake,
            FeedMemory memory,
            Acknowledgements acknowledgements) {
        var elexon = new ElexonReader(intake);
        try (var unpacked = new Unpacked()) {
            given.forEach(unpacked::add);
            Set<FeedFile> named = Set.copyOf(given);
            Predicate<FeedFile> bystander = file -> !named.contains(file)
                    && file.sheet() == null
                    && BYSTANDER.matcher(file.name()).matches();
            acknowledgements.expect(
                    unpacked.files(), bystander.negate().and(file -> Format.of(file) == Format.CIM_XML));
            var documents = new ArrayList<FeedFile>();
            var tables = new LinkedHashMap<Path, List<FeedFile>>();
            var exports = new ArrayList<FeedFile>();
            var unread = new ArrayList<FeedFile>();
            var read = new HashSet<Path>();
            for (FeedFile file : unpacked.files()) {
                if (bystander.test(file)) {
                    intake.warn(
                            given.get(0).name(),
                            "not read",
                            String.valueOf(file.path().getFileName()));
                    continue;
                }
                Format format = Format.of(file);
                if (format == Format.UNKNOWN || !allowed.contains(format)) {
                    unread.add(file);
                    continue;
                }
                read.add(file.path());
                switch (format) {
                    case CIM_XML -> documents.add(file);
                    case ELEXON_JSON -> elexon.readJson(file);
                    case ELEXON_CSV -> elexon.readTable(file, spelling);
                    case ENTSOE_CSV -> exports.add(file);
                    default ->
                        tables.computeIfAbsent(
                                        ScenarioReader.family(file.path()).get(0), first -> new ArrayList<>())
                                .add(file);
                }
            }
            scenarioTables(tables.values(), intake);
            wideTables(unread, read, spelling, intake);
            if (read.isEmpty()) {
                throw new BadInputException(given.get(0).name(), "holds no file to read");
            }
            exports.forEach(file -> WebExport.read(file, spelling, intake, memory.claims()));
            elexon.finish(memory.claims(), memory.versions());
            new CimReader(intake, memory.claims(), memory.versions(), memory.bids(), acknowledgements).read(documents);
        }
        if (intake.matchedNothing()) {
            throw new BadInputException(intake.warnings());
        }
        return elexon;
    }

    /** A table is read with its family, whether the others were named or not. */
    private static void scenarioTables(Collection<List<FeedFile>> families, Intake intake) {
        var inputs = new ArrayList<Input>();
        for (List<FeedFile> named : families) {
            var findings = new Findings();
            Set<Path> paths = named.stream().map(FeedFile::path).collect(Collectors.toSet());
            List<TextSource> sources = Stream.concat(
                            named.stream().distinct().map(FeedFile::text),
                            family(named.get(0).path()).stream()
                                    .filter(path -> !paths.contains(path))
                                    .map(TextSource::of))
                    .toList();
            inputs.addAll(ScenarioReader.readTables(
                    sources, intake.roster().settings().orElseThrow(), findings));
            intake.accept(findings);
        }
        inputs.stream().sorted(Comparator.comparing(Input::issuedAt)).forEachOrdered(intake::add);
    }

    /**
     * Reads the files that name the units known by now, and refuses the rest. A sheet is only reported, if another
     * of its workbook is read.
     */
    private static void wideTables(List<FeedFile> files, Set<Path> read, Spelling spelling, Intake intake) {
        WideTable wide = WideFeed.of(intake.roster(), spelling);
        var rest = new ArrayList<FeedFile>();
        for (FeedFile file : files) {
            if (!List.of(Format.CIM_XML, Format.ELEXON_JSON, Format.SCENARIO_CSV)
                            .contains(Format.of(file))
                    && wide.fits(file.text())) {
                read.add(file.path());
                WideFeed.read(file, wide, WideFeed.seriesOf(file), intake).forEach(intake::add);
            } else {
                rest.add(file);
            }
        }
        for (FeedFile file : rest) {
            Format format = Format.of(file);
            String cause = file.path().toFile().length() == 0
                    ? "is empty"
                    : "is " + format.description + (format == Format.UNKNOWN ? "" : ", not the format asked for");
            if (!read.contains(file.path())) {
                throw new BadInputException(file.name(), cause);
            }
            intake.warn(file.name(), "is not read, as it " + cause);
        }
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
            } else if (input instanceof Answer answer) {
                note.accept("answer to " + answer.activation() + answer.order(), InputRules.check(answer));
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
        return format != Format.CIM_XML && format != Format.ELEXON_JSON && !ElexonTables.hasFooter(file);
    }

    /** Says how many units, updates and orders there are, and how many answers if any. */
    public static String count(List<Input> inputs) {
        long orders = inputs.stream()
                .mapToLong(input ->
                        input instanceof OutsideOrders batch ? batch.orders().size() : 0)
                .sum();
        long answers = inputs.stream().filter(Answer.class::isInstance).count();
        return counted(inputs.stream().filter(Unit.class::isInstance).count(), "unit") + ", "
                + counted(inputs.stream().filter(Update.class::isInstance).count(), "update")
                + (answers == 0
                        ? " and " + counted(orders, "order")
                        : ", " + counted(orders, "order") + " and " + counted(answers, "answer"));
    }

    private static String counted(long count, String thing) {
        return count + " " + thing + (count == 1 ? "" : "s");
    }
}
