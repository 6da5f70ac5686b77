package org.ballast.bsp.stream;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.AwaitedRecord;
import org.ballast.avro.DirectWindowRecord;
import org.ballast.avro.EarlierDefinitionRecord;
import org.ballast.avro.FleetEntryRecord;
import org.ballast.avro.FleetRecord;
import org.ballast.avro.GridEntryRecord;
import org.ballast.avro.HeldOrdersRecord;
import org.ballast.avro.HeldStateRecord;
import org.ballast.avro.LayerRecord;
import org.ballast.avro.LedgerRecord;
import org.ballast.avro.MovedEnergyRecord;
import org.ballast.avro.NetworkLayerRecord;
import org.ballast.avro.OfferedRecord;
import org.ballast.avro.OpenAuctionRecord;
import org.ballast.avro.PieceRecord;
import org.ballast.avro.SentRecord;
import org.ballast.avro.SeriesDayRecord;
import org.ballast.avro.StepValueRecord;
import org.ballast.avro.UnitAsideRecord;
import org.ballast.avro.UnitStepRecord;
import org.ballast.avro.ZonePricesRecord;
import org.ballast.bsp.fleet.Offered;
import org.ballast.bsp.fleet.Saved;
import org.ballast.model.name.Labels;
import org.ballast.model.position.EnergyMemory;
import org.ballast.model.position.Layer;
import org.ballast.model.position.PlanCut;
import org.ballast.model.position.StepEntry;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.unit.UnitState;
import org.ballast.schemas.mapping.FactMapping;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.mapping.StateMapping;

/** A fleet's saved entries, to and from Avro. */
final class SavedMapping {
    private SavedMapping() {}

    static FleetEntryRecord record(Saved saved) {
        return new FleetEntryRecord(body(saved));
    }

    private static SpecificRecord body(Saved saved) {
        if (saved instanceof Saved.Progress progress) {
            return new FleetRecord(GateMapping.records(progress.settings()), progress.reportedAt(), progress.endedTo());
        } else if (saved instanceof Saved.Ledger ledger) {
            return ledgerRecord(ledger);
        } else if (saved instanceof Saved.UnitAside aside) {
            return new UnitAsideRecord(aside.name());
        } else if (saved instanceof Saved.UnitStep step) {
            return stepRecord(step);
        } else if (saved instanceof Saved.EarlierDefinition earlier) {
            return new EarlierDefinitionRecord(
                    earlier.name(),
                    earlier.untilStep(),
                    earlier.unit() == null ? null : InputMapping.unitRecord(earlier.unit()));
        } else if (saved instanceof Saved.SeriesDay day) {
            return new SeriesDayRecord(
                    day.subject(),
                    Labels.of(day.series()),
                    day.pieces().stream()
                            .map(piece -> new PieceRecord(
                                    piece.start(),
                                    piece.end(),
                                    piece.value(),
                                    piece.endValue(),
                                    piece.revision(),
                                    piece.issuedAt(),
                                    piece.knownAt()))
                            .toList());
        } else if (saved instanceof Saved.NetworkLayer layer) {
            return new NetworkLayerRecord(
                    Labels.of(layer.kind()),
                    layer.name(),
                    List.copyOf(layer.layer().keySet()),
                    List.copyOf(layer.layer().values()),
                    entries(layer.late(), (start, mw) -> new StepValueRecord("", start, mw)));
        } else if (saved instanceof Saved.OpenAuction auction) {
            return new OpenAuctionRecord(
                    GateMapping.record(auction.gate()),
                    GateMapping.records(auction.settings()),
                    auction.offers(),
                    entries(
                            auction.offered(),
                            (area, offered) -> new OfferedRecord(area, boxed(offered.upKw()), boxed(offered.downKw()))),
                    records(auction.dayAheadPrices()));
        } else if (saved instanceof Saved.DirectWindow window) {
            return new DirectWindowRecord(
                    GateMapping.record(window.gate()),
                    GateMapping.records(window.settings()),
                    records(window.dayAheadPrices()),
                    Labels.of(window.phase()),
                    window.leftKw(),
                    List.copyOf(window.sudden()),
                    window.takenMw());
        } else if (saved instanceof Saved.Sent sent) {
            return new SentRecord(
                    sent.name(),
                    sent.answerBy(),
                    sent.activations().stream()
                            .map(each -> new AwaitedRecord(
                                    ResultMapping.record(each.activation()), Labels.of(each.state()), each.cause()))
                            .toList());
        } else if (saved instanceof Saved.HeldState held) {
            UnitState state = held.state();
            return new HeldStateRecord(
                    GateMapping.record(held.gate()),
                    held.name(),
                    state == null ? null : StateMapping.record(held.gate(), "", state));
        } else if (saved instanceof Saved.GridEntry grid) {
            return new GridEntryRecord(grid.inForce(), GridMapping.record(grid.part()));
        } else if (saved instanceof Saved.HeldOrders held) {
            return new HeldOrdersRecord(held.sequence(), InputMapping.ordersRecord(held.orders()));
        }
        return ResultMapping.record(((Saved.OutsideActivation) saved).activation());
    }

    private static LedgerRecord ledgerRecord(Saved.Ledger saved) {
        UnitLedger ledger = saved.ledger();
        return new LedgerRecord(
                saved.name(),
                ledger.unit().map(InputMapping::unitRecord).orElse(null),
                List.of(),
                ledger.memory().from(),
                ledger.memory().level(),
                entries(ledger.memory().movedSince(), MovedEnergyRecord::new),
                saved.correctedFrom(),
                saved.checkedTo(),
                saved.reported());
    }

    private static UnitStepRecord stepRecord(Saved.UnitStep saved) {
        Layer layer = saved.entry().layer();
        PlanCut cut = saved.entry().planCut();
        return new UnitStepRecord(
                saved.name(),
                saved.step(),
                layer == null
                        ? null
                        : new LayerRecord(
                                saved.step(),
                                layer.activated(),
                                layer.byRr(),
                                layer.byMfrr(),
                                Labels.of(layer.baseMode()),
                                Labels.of(layer.resultMode())),
                Double.isFinite(cut.floor()) ? cut.floor() : null,
                Double.isFinite(cut.ceiling()) ? cut.ceiling() : null,
                saved.entry().commitments().stream().map(FactMapping::record).toList());
    }

    static Saved saved(FleetEntryRecord record) {
        Object body = record.getEntry();
        if (body instanceof FleetRecord fleet) {
            return new Saved.Progress(
                    GateMapping.settings(fleet.getSettings()), fleet.getReportedAt(), fleet.getEndedTo());
        } else if (body instanceof LedgerRecord ledger) {
            return ledger(ledger);
        } else if (body instanceof UnitAsideRecord aside) {
            return new Saved.UnitAside(aside.getName());
        } else if (body instanceof UnitStepRecord step) {
            return new Saved.UnitStep(
                    step.getName(),
                    step.getStep(),
                    new StepEntry(
                            step.getLayer() == null ? null : layer(step.getLayer()),
                            new PlanCut(
                                    Objects.requireNonNullElse(step.getPlanFloor(), PlanCut.NONE.floor()),
                                    Objects.requireNonNullElse(step.getPlanCeiling(), PlanCut.NONE.ceiling())),
                            step.getCommitments().stream()
                                    .map(FactMapping::commitment)
                                    .toList()));
        } else if (body instanceof EarlierDefinitionRecord earlier) {
            return new Saved.EarlierDefinition(
                    earlier.getName(),
                    earlier.getUntilStep(),
                    earlier.getUnit() == null ? null : InputMapping.unit(earlier.getUnit()));
        } else if (body instanceof SeriesDayRecord day) {
            return new Saved.SeriesDay(
                    day.getSubject(),
                    Labels.find(Series.class, day.getSeries()).orElseThrow(),
                    day.getPieces().stream()
                            .map(piece -> new Piece(
                                    piece.getStart(),
                                    piece.getEnd(),
                                    piece.getValue(),
                                    piece.getEndValue(),
                                    piece.getRevision(),

                                    // Release 0.1.0 kept issue times that lay after the arrival.
                                    Math.min(piece.getIssuedAt(), piece.getKnownAt()),
                                    piece.getKnownAt()))
                            .toList());
        } else if (body instanceof NetworkLayerRecord layer) {
            return new Saved.NetworkLayer(
                    Labels.find(Series.Subject.class, layer.getKind()).orElseThrow(),
                    layer.getName(),
                    map(
                            IntStream.range(0, layer.getSteps().size()).boxed().toList(),
                            layer.getSteps()::get,
                            layer.getMw()::get),
                    map(layer.getLate(), StepValueRecord::getStart, StepValueRecord::getValue));
        } else if (body instanceof OpenAuctionRecord auction) {
            return new Saved.OpenAuction(
                    GateMapping.gate(auction.getGate()),
                    GateMapping.settings(auction.getSettings()),
                    auction.getOffers(),
                    map(
                            auction.getOffered(),
                            OfferedRecord::getArea,
                            offered -> new Offered(unboxed(offered.getUpKw()), unboxed(offered.getDownKw()))),
                    prices(auction.getDayAhead()));
        } else if (body instanceof DirectWindowRecord window) {
            return new Saved.DirectWindow(
                    GateMapping.gate(window.getGate()),
                    GateMapping.settings(window.getSettings()),
                    prices(window.getDayAhead()),
                    Labels.find(Saved.DirectWindow.Phase.class, window.getPhase())
                            .orElseThrow(),
                    new TreeMap<>(window.getLeftKw()),
                    new TreeSet<>(window.getSudden()),
                    new TreeMap<>(window.getTakenMw()));
        } else if (body instanceof SentRecord sent) {
            return new Saved.Sent(
                    sent.getName(),
                    sent.getAnswerBy(),
                    sent.getActivations().stream()
                            .map(each -> new Saved.Awaited(
                                    ResultMapping.activation(each.getActivation()),
                                    Labels.find(Saved.Awaited.State.class, each.getState())
                                            .orElseThrow(),
                                    each.getCause()))
                            .toList());
        } else if (body instanceof HeldStateRecord held) {
            return new Saved.HeldState(
                    GateMapping.gate(held.getGate()),
                    held.getName(),
                    held.getState() == null ? null : StateMapping.state(held.getState()));
        } else if (body instanceof GridEntryRecord grid) {
            return new Saved.GridEntry(grid.getInForce(), GridMapping.part(grid.getPart()));
        } else if (body instanceof HeldOrdersRecord held) {
            return new Saved.HeldOrders(held.getSequence(), InputMapping.orders(held.getOrders()));
        }
        return new Saved.OutsideActivation(ResultMapping.activation((ActivationRecord) body));
    }

    private static Saved.Ledger ledger(LedgerRecord record) {
        var ledger = new UnitLedger(
                record.getUnit() == null ? null : InputMapping.unit(record.getUnit()),
                map(record.getLayers(), LayerRecord::getStep, SavedMapping::layer),
                new EnergyMemory(
                        record.getKeptFrom(),
                        record.getKeptLevel(),
                        map(record.getMoved(), MovedEnergyRecord::getKnownAt, MovedEnergyRecord::getMwh)));
        return new Saved.Ledger(
                record.getName(),
                ledger,
                record.getCorrectedFrom(),
                record.getCheckedTo(),
                List.copyOf(record.getReported()));
    }

    private static List<ZonePricesRecord> records(SortedMap<String, Profile> prices) {
        return entries(prices, (zone, profile) -> new ZonePricesRecord(zone, StateMapping.record(profile)));
    }

    private static SortedMap<String, Profile> prices(List<ZonePricesRecord> records) {
        return map(records, ZonePricesRecord::getZone, prices -> StateMapping.profile(prices.getPrices()));
    }

    private static Layer layer(LayerRecord layer) {
        return new Layer(
                layer.getActivated(),
                layer.getByRr(),
                layer.getByMfrr(),
                mode(layer.getBaseMode()),
                mode(layer.getResultMode()));
    }

    private static UnitState.Mode mode(String label) {
        return Labels.find(UnitState.Mode.class, label).orElseThrow();
    }

    private static <K, V, R> List<R> entries(SortedMap<K, V> map, BiFunction<K, V, R> mapping) {
        return map.entrySet().stream()
                .map(entry -> mapping.apply(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static <R, K extends Comparable<K>, V> NavigableMap<K, V> map(
            List<R> records, Function<R, K> key, Function<R, V> value) {
        var map = new TreeMap<K, V>();
        records.forEach(record -> map.put(key.apply(record), value.apply(record)));
        return map;
    }

    private static List<Long> boxed(long[] values) {
        return Arrays.stream(values).boxed().toList();
    }

    private static long[] unboxed(List<Long> values) {
        return values.stream().mapToLong(Long::longValue).toArray();
    }
}
