package org.ballast.dashboard.door;

import static java.util.Objects.requireNonNull;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.avro.ReceiptRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.dashboard.follow.Follower;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.owner.Register;
import org.ballast.dashboard.owner.Registrar;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.web.Assets;
import org.ballast.dashboard.web.Caller;
import org.ballast.dashboard.web.Json;
import org.ballast.dashboard.web.JsonRecords;
import org.ballast.dashboard.web.Refusal;
import org.ballast.dashboard.web.Route;
import org.ballast.model.admission.Limits;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;

/** Takes input as JSON. A post is written whole or not at all, and once for each idempotency key. */
final class Posts {
    static final String KEY = "Idempotency-Key";
    private static final int BODY_BYTES = 1_000_000;
    private static final Pattern KEY_FORM = Pattern.compile("[ -~]{1,200}");
    private static final Schema TIME = LogicalTypes.timestampMillis().addToSchema(Schema.create(Schema.Type.LONG));
    private static final Schema READING = SchemaBuilder.record("MeterReading")
            .doc("What a unit really did.")
            .fields()
            .name("unit")
            .doc("The unit.")
            .type()
            .stringType()
            .noDefault()
            .name("start")
            .doc("The start of the time that was metered.")
            .type(TIME)
            .noDefault()
            .name("end")
            .doc("Its end.")
            .type(TIME)
            .noDefault()
            .name("mw")
            .doc("The mean power; negative when the unit consumed.")
            .type()
            .doubleType()
            .noDefault()
            .name("revision")
            .doc("The higher revision wins, then the later arrival.")
            .type()
            .longType()
            .longDefault(0)
            .endRecord();

    /**
     * That Kafka holds a post.
     *
     * @param repeated whether it already did, so that nothing was written now
     */
    record Receipt(int records, boolean repeated) {}

    /** @param fields what this route calls the fields that the input's checks name otherwise */
    private record Kind(
            String name,
            Schema schema,
            Function<GenericRecord, Input> input,
            Map<String, String> fields,
            String summary) {
        Kind(String name, Topic<?> topic, String summary) {
            this(name, topic.schema(), InputMapping::input, Map.of(), summary);
        }

        List<Fault> placed(String place, List<Fault> faults) {
            return faults.stream()
                    .map(fault -> new Fault(place + fields.getOrDefault(fault.place(), fault.place()), fault.cause()))
                    .toList();
        }
    }

    private record Item(String place, Input input, ProducerRecord<String, byte[]> record) {}

    private static final List<Kind> KINDS = List.of(
            new Kind("units", Topics.UNITS, "Declares units, or replaces their standing data."),
            new Kind("updates", Topics.UNIT_PLANS, "Sets series: plans, forecasts, limits and prices."),
            new Kind("bids", Topics.EXTERNAL_ORDERS, "Places, replaces or cancels bids."),
            new Kind(
                    "meter-readings",
                    READING,
                    Posts::reading,
                    Map.of(
                            "subject",
                            "unit",
                            "segments[0].start",
                            "start",
                            "segments[0].end",
                            "end",
                            "segments[0].value",
                            "mw"),
                    "Says what units really did."),
            new Kind("answers", Topics.ANSWERS, "Accepts activations, or says that their units are unavailable."));

    private final Follower follower;
    private final Cluster cluster;
    private final Registrar registrar;
    private final PostWriter writer;

    Posts(Follower follower, Registrar registrar, PostWriter writer) {
        this.follower = follower;
        this.cluster = follower.history().cluster();
        this.registrar = registrar;
        this.writer = writer;
    }

    private static Update reading(GenericRecord fields) {
        return new Update(
                fields.get("unit").toString(),
                Series.METERED,
                Input.OUTSET,
                (Long) fields.get("revision"),
                List.of(new Segment(
                        (Instant) fields.get("start"), (Instant) fields.get("end"), (Double) fields.get("mw"))));
    }

    void serve(RoutesConfig routes) {
        var key = new Route.Parameter(
                KEY,
                "header",
                false,
                "Up to 200 printable ASCII characters. A post that is sent again with its key counts once.");
        KINDS.forEach(kind -> new Route(
                        Route.Audience.WRITERS,
                        kind.summary,
                        List.of(key),
                        kind.schema,
                        Map.of(Route.JSON, shapes -> shapes.of(Receipt.class)))
                .post(routes, Door.PATH + kind.name, request -> post(request, kind)));
    }

    private void post(Context request, Kind kind) throws IOException {
        Caller caller = Caller.of(request);
        byte[] body = body(request);
        String given = request.header(KEY);
        if (given != null && !KEY_FORM.matcher(given).matches()) {
            throw new BadInputException(KEY, "must be 1 to 200 printable ASCII characters");
        }
        // Without a key of the sender's, a receipt still keeps the door's own retries from counting twice.
        String key = given == null ? UUID.randomUUID().toString() : given;
        List<JsonRecords.Placed> records = JsonRecords.read(body, kind.schema);
        requireLive();
        List<Item> items = items(kind, records, caller);
        var receipt = new ReceiptRecord(
                caller.name(),
                key,
                Assets.digest(kind.name
                        + Json.of(records.stream()
                                .map(each -> JsonRecords.plain(each.value()))
                                .toList())));
        boolean written = writer.write(() -> {
            Registrar.Books books = registrar.current();
            Optional<String> earlier = books.receipts().digest(caller.name(), key);
            if (earlier.isPresent() && !earlier.get().equals(receipt.getDigest())) {
                throw new Refusal(
                        422, List.of(new Fault(KEY, "was used for another post; give each post a key of its own")));
            } else if (earlier.isPresent()) {
                return List.of();
            }
            check(kind, items, caller, books.register());
            return Stream.concat(
                            items.stream().map(Item::record),
                            Stream.of(record(Topics.RECEIPTS, caller.name(), receipt)))
                    .toList();
        });
        Json.send(request.status(202), new Receipt(items.size(), given != null && !written));
    }

    /** A body that says that it is too large is not read at all. */
    private static byte[] body(Context request) throws IOException {
        if (!Objects.requireNonNullElse(request.header("Content-Encoding"), "identity")
                .equalsIgnoreCase("identity")) {
            throw new Refusal(415, "send the body uncompressed");
        }
        if (request.req().getContentLengthLong() <= BODY_BYTES) {
            byte[] body = request.req().getInputStream().readNBytes(BODY_BYTES + 1);
            if (body.length <= BODY_BYTES) {
                return body;
            }
        }
        throw new Refusal(413, "a body may have " + BODY_BYTES + " bytes; send it as several posts");
    }

    private void requireLive() {
        if (follower.isLoading(Duration.ofSeconds(3)) || follower.history().settings() == null) {
            throw new Refusal(
                    503,
                    "the settings are not known yet: the sequencer has not started, or the topics are still being read");
        } else if (!follower.history().isLive()) {
            throw new Refusal(
                    409, "namespace '" + cluster.namespace() + "' holds a run or a replay, and takes no input");
        }
    }

    private List<Item> items(Kind kind, List<JsonRecords.Placed> records, Caller caller) {
        var items = new ArrayList<Item>();
        var faults = new ArrayList<Fault>();
        for (JsonRecords.Placed each : records) {
            try {
                if (each.value() instanceof UnitRecord unit
                        && unit.getPortfolio().isEmpty()
                        && caller.portfolios().size() == 1) {
                    unit.put("portfolio", caller.portfolios().get(0));
                }
                Input input = kind.input.apply(each.value());
                items.add(new Item(each.place(), input, record(Topics.of(input), input)));
            } catch (BadInputException meaningless) {
                faults.addAll(kind.placed(each.place(), meaningless.faults()));
            }
        }
        if (items.isEmpty() || !faults.isEmpty()) {
            throw new BadInputException(faults.isEmpty() ? List.of(new Fault("JSON", "holds no record")) : faults);
        }
        return items;
    }

    private <A extends SpecificRecord> ProducerRecord<String, byte[]> record(Topic<A> topic, Input input) {
        ProducerRecord<String, byte[]> record =
                record(topic, input.key(), topic.type().cast(InputMapping.record(input)));
        if (record.value().length > Limits.RECORD_BYTES) {
            throw new Refusal(
                    413,
                    "a record may take " + Limits.RECORD_BYTES + " bytes on its topic, and one takes "
                            + record.value().length);
        }
        return record;
    }

    /** Unlike a stage, a request does not wait out a registry outage. */
    private <A extends SpecificRecord> ProducerRecord<String, byte[]> record(Topic<A> topic, String key, A value) {
        return new ProducerRecord<>(
                cluster.name(topic),
                key,
                cluster.serde(topic.type()).serializer().serialize(cluster.name(topic), value));
    }

    /** Rights come first, so that no other fault can tell a provider anything of what is not its own. */
    private void check(Kind kind, List<Item> items, Caller caller, Register register) {
        History history = follower.history();
        Settings settings = requireNonNull(history.settings());
        var rights = new WriteRights(Sight.of(caller, register), register, settings);
        refuse(403, kind, items, input -> caller.seesAll() ? List.of() : rights.check(input));
        refuse(400, kind, items, new DoorChecks(register, settings, history.marketTime())::check);
    }

    private static void refuse(int status, Kind kind, List<Item> items, Function<Input, List<Fault>> check) {
        List<Fault> faults = items.stream()
                .flatMap(item -> kind.placed(item.place, check.apply(item.input)).stream())
                .distinct()
                .limit(Refusal.MOST_FAULTS)
                .toList();
        if (!faults.isEmpty()) {
            throw new Refusal(status, faults);
        }
    }
}
