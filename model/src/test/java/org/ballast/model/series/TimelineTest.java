package org.ballast.model.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ballast.model.input.Input;
import org.ballast.model.time.Grid;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private static final Grid GRID = new Grid(Duration.ofMinutes(15));
    private static final Instant T0 = Instant.parse("2030-01-07T10:00:00Z");
    private static final int FIRST = GRID.floor(T0);

    private final Timeline timeline = new Timeline();

    private static Instant at(int minutes) {
        return T0.plus(Duration.ofMinutes(minutes));
    }

    private void set(int issued, long revision, int from, int to, double value) {
        timeline.apply(
                new Update("u", Series.PLAN, at(issued), revision, List.of(new Segment(at(from), at(to), value))), T0);
    }

    private double[] hour(double undeclared) {
        return timeline.averages(GRID, FIRST, FIRST + 4, step -> undeclared);
    }

    @Test
    void s1HigherRevisionWinsThenLaterIssueThenLaterArrival() {
        set(-10, 2, 0, 15, 1);
        set(-5, 1, 0, 30, 2);
        set(-9, 1, 0, 45, 3);
        set(-9, 1, 30, 60, 4);
        assertThat(hour(0)).containsExactly(1, 2, 4, 4);
    }

    @Test
    void s1StepsAreWeightedByTimeAndUncoveredTimeTakesTheStandingValue() {
        set(0, 0, 0, 5, 30);
        set(0, 0, 5, 20, 60);
        assertThat(hour(120)).containsExactly(new double[] {50, 100, 120, 120}, within(1e-9));
        assertThat(hour(Double.NaN)[1]).isCloseTo(60, within(1e-9));
        assertThat(hour(Double.NaN)[2]).isNaN();
    }

    @Test
    void s1ALinearSegmentKeepsItsSlopeWhenPartOfItIsOverruled() {
        timeline.apply(new Update("u", Series.PLAN, T0, 0, List.of(new Segment(at(0), at(60), 0, 120))), T0);
        set(1, 0, 15, 30, 7);
        assertThat(hour(0)).containsExactly(new double[] {15, 7, 75, 105}, within(1e-9));
    }

    @Test
    void aDayOfValuesEverySecondIsSavedInPartsThatGoWhenItIsOverruled() {
        timeline.apply(
                new Update(
                        "u",
                        Series.PLAN,
                        T0,
                        0,
                        IntStream.range(0, 12_000)
                                .mapToObj(second ->
                                        new Segment(T0.plusSeconds(second), T0.plusSeconds(second + 1), second))
                                .toList()),
                T0);
        var parts = timeline.takeChangedParts();
        assertThat(parts.values()).map(List::size).containsExactly(5000, 5000, 2000);
        var restored = new Timeline();
        parts.values().forEach(restored::restore);
        restored.apply(new Update("u", Series.PLAN, T0, 1, List.of(new Segment(at(0), at(300), 1))), T0);
        assertThat(restored.takeChangedParts())
                .containsOnlyKeys(parts.keySet())
                .extractingFromEntries(part -> part.getValue().size())
                .containsExactly(1, 0, 0);
    }

    @Test
    void s1AgreesWithAMinuteByMinuteOracle() {
        var random = new Random(1);
        for (int round = 0; round < 500; round++) {
            var tested = new Timeline();
            var restored = new TreeMap<String, List<Piece>>();
            double[] value = new double[60];
            int[] rank = new int[60];
            for (int update = 0; update < 8; update++) {
                int from = random.nextInt(60);
                int to = from + 1 + random.nextInt(60 - from);
                int revision = random.nextInt(3);
                int issued = random.nextInt(3);
                int mw = random.nextInt(100);
                tested.apply(
                        new Update("u", Series.PLAN, at(issued), revision, List.of(new Segment(at(from), at(to), mw))),
                        T0);
                restored.putAll(tested.takeChangedParts());
                for (int minute = from; minute < to; minute++) {
                    if (revision * 3 + issued >= rank[minute]) {
                        rank[minute] = revision * 3 + issued;
                        value[minute] = mw;
                    }
                }
            }
            double[] expected = IntStream.range(0, 4)
                    .mapToDouble(step ->
                            Arrays.stream(value, step * 15, step * 15 + 15).sum() / 15)
                    .toArray();
            assertThat(tested.averages(GRID, FIRST, FIRST + 4, step -> 0)).containsExactly(expected, within(1e-9));
            assertThat(restored.values().stream().flatMap(List::stream)).containsExactlyElementsOf(tested.pieces());
        }
    }

    @Test
    void aLongPlanThatIsSavedAndSoPackedReadsLikeOneThatIsNot() {
        var random = new Random(1);
        int month = 30 * 24 * 60;
        for (int round = 0; round < 200; round++) {
            var saved = new Timeline();
            var plain = new Timeline();
            for (int turn = 0; turn < 12; turn++) {
                var segments = new ArrayList<Segment>();
                for (int from = random.nextInt(month), left = random.nextInt(30); left >= 0; left--) {
                    int to = from + 1 + random.nextInt(2000);
                    segments.add(new Segment(at(from), at(to), random.nextGaussian(), random.nextInt(3)));
                    from = to + random.nextInt(2) * random.nextInt(4000);
                }
                var update = new Update(
                        "u", Series.PLAN, at(random.nextInt(3)), random.nextInt(3), segments, random.nextInt(20) == 0);
                int step = FIRST + random.nextInt(month / 15);
                List<Function<Timeline, Object>> questions = List.of(
                        each -> Arrays.toString(each.averages(GRID, step, step + 8, gap -> -1)),
                        each -> each.lastStepBefore(GRID, step),
                        each -> each.firstStep(GRID),
                        each -> Optional.ofNullable(each.reaching(step * GRID.millis())),
                        each -> Optional.ofNullable(each.overruling(update, T0)),
                        each -> {
                            each.dropBefore(GRID, step);
                            return each.isEmpty();
                        });
                var question = questions.get(random.nextInt(questions.size()));
                assertThat(question.apply(saved)).isEqualTo(question.apply(plain));
                saved.apply(update, T0);
                plain.apply(update, T0);
                saved.takeChangedParts();
            }
            assertThat(saved.pieces()).containsExactlyElementsOf(plain.pieces());
        }
    }

    private void send(Instant issuedAt, int arrival, long revision, int from, int to, double value) {
        timeline.apply(
                new Update("u", Series.PLAN, issuedAt, revision, List.of(new Segment(at(from), at(to), value)))
                        .arrivedAt(at(arrival)),
                at(arrival));
    }

    @Test
    void s1NoIssueTimeCountsAsLaterThanItsArrivalAndAnUndatedUpdateOverrulesWhatCameBefore() {
        send(at(9_000_000), -30, 0, 0, 60, 1);
        send(at(-31), -20, 0, 0, 15, 2);
        send(at(-29), -20, 0, 15, 60, 3);
        send(Input.OUTSET, -10, 0, 30, 60, 4);
        send(at(-90), -5, 0, 45, 60, 5);
        assertThat(hour(0)).containsExactly(1, 3, 4, 5);
    }

    @Test
    void anUpdateIsLostOnlyIfEveryMomentOfItIsOverruled() {
        send(at(-9), 0, 7, 0, 15, 1);
        send(at(-9), 0, 7, 15, 30, 1);
        send(at(-9), 0, 7, 31, 60, 1);
        assertThat(timeline.overruling(new Update("u", Series.PLAN, T0, 0, List.of(new Segment(at(5), at(30), 2))), T0)
                        .revision())
                .isEqualTo(7);
        assertThat(timeline.overruling(new Update("u", Series.PLAN, T0, 0, List.of(new Segment(at(5), at(40), 2))), T0))
                .isNull();
    }
}
