package io.whittle.proxy.cli;

import picocli.CommandLine.Command;

@Command(
    name = "simulate",
    description = "Compares policies on recorded or generated traffic.",
    subcommands = {
      SimulateCacheCommand.class,
      SimulateAmtracCommand.class,
      SimulatePathCommand.class,
      SimulateProxiesCommand.class,
    })
final class SimulateCommand {}
