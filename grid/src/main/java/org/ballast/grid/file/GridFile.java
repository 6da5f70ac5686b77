package org.ballast.grid.file;

import com.powsybl.commons.datasource.DataSource;
import com.powsybl.commons.datasource.ReadOnlyDataSource;
import com.powsybl.commons.report.ReportNode;
import com.powsybl.iidm.network.Importer;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.impl.NetworkFactoryImpl;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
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
                return new NetworkReduction(network.get(), zones).grid();
            }
        } catch (RuntimeException unreadable) {
            throw new BadInputException(file.toString(), "cannot be read as a grid: " + Failures.describe(unreadable));
        }
        throw new BadInputException(
                file.toString(), "is not a grid in XIIDM (.xiidm), UCTE-DEF (.uct), IEEE CDF (.txt) or CGMES (.zip)");
    }
}
