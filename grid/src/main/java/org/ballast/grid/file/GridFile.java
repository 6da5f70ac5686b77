package org.ballast.grid.file;

import static java.util.Objects.requireNonNull;

import com.powsybl.commons.datasource.DataSource;
import com.powsybl.commons.datasource.ReadOnlyDataSource;
import com.powsybl.commons.report.ReportNode;
import com.powsybl.ieeecdf.model.IeeeCdfBranch;
import com.powsybl.ieeecdf.model.IeeeCdfReader;
import com.powsybl.iidm.network.Branch;
import com.powsybl.iidm.network.Importer;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.impl.NetworkFactoryImpl;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceLoader;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;

/** Reads XIIDM, UCTE-DEF, IEEE CDF and CGMES. */
public final class GridFile {
    private GridFile() {}

    /**
     * @param zones those that a bus's country may name
     * @throws BadInputException if the file is missing, damaged or in another format
     */
    public static PowerGrid read(Path file, Collection<String> zones) {
        if (!Files.exists(file)) {
            throw new BadInputException(file.toString(), "no such grid file");
        }
        try {
            ReadOnlyDataSource source = DataSource.fromPath(file.toAbsolutePath());
            Optional<Network> network = ServiceLoader.load(Importer.class, GridFile.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .sorted(Comparator.comparing(Importer::getFormat).reversed())
                    .filter(importer -> importer.exists(source))
                    .findFirst()
                    .map(importer ->
                            importer.importData(source, new NetworkFactoryImpl(), new Properties(), ReportNode.NO_OP));
            if (network.isPresent()) {
                if (network.get().getSourceFormat().equals("IEEE-CDF")) {
                    addRatings(network.get(), source);
                }
                return new NetworkReduction(network.get(), zones).grid();
            }
        } catch (IOException | RuntimeException unreadable) {
            throw new BadInputException(
                    file.toString(),
                    "cannot be read as a grid: "
                            + Failures.describe(unreadable).lines().findFirst().orElse(""));
        }
        throw new BadInputException(
                file.toString(), "is not a grid in XIIDM (.xiidm), UCTE-DEF (.uct), IEEE CDF (.txt) or CGMES (.zip)");
    }

    /** PowSyBl reads the ratings of IEEE CDF but leaves them out of the network. It names a branch by its buses, as in L1-2-1. */
    private static void addRatings(Network network, ReadOnlyDataSource source) throws IOException {
        var byBuses = new HashMap<String, Deque<Branch<?>>>();
        for (Branch<?> branch : network.getBranches()) {
            byBuses.computeIfAbsent(
                            branch.getId().substring(1, branch.getId().lastIndexOf('-')), buses -> new ArrayDeque<>())
                    .add(branch);
        }
        try (var text =
                new BufferedReader(new InputStreamReader(source.newInputStream(null, "txt"), StandardCharsets.UTF_8))) {
            for (IeeeCdfBranch row : new IeeeCdfReader().read(text).getBranches()) {
                Branch<?> branch = requireNonNull(byBuses.get(row.getTapBusNumber() + "-" + row.getzBusNumber()))
                        .remove();
                if (row.getRating1() > 0) {
                    branch.getOrCreateSelectedOperationalLimitsGroup1()
                            .newApparentPowerLimits()
                            .setPermanentLimit(row.getRating1())
                            .add();
                }
            }
        }
    }
}
