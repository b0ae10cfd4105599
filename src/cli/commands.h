// The subcommands, in the order of the help.
#pragma once

#include <array>
#include <memory>

#include "cli/command.h"

namespace nvec::cli {

std::unique_ptr<Command> track_command();
std::unique_ptr<Command> summary_command();
std::unique_ptr<Command> clean_command();
std::unique_ptr<Command> split_command();
std::unique_ptr<Command> resample_command();
std::unique_ptr<Command> simplify_command();
std::unique_ptr<Command> stops_command();
std::unique_ptr<Command> plot_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> delta_command();
std::unique_ptr<Command> displace_command();
std::unique_ptr<Command> distance_command();
std::unique_ptr<Command> destination_command();
std::unique_ptr<Command> info_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> bench_command();

inline constexpr std::array all_commands{
    track_command,       summary_command,  clean_command,    split_command,
    resample_command,    simplify_command, stops_command,    plot_command,
    convert_command,     delta_command,    displace_command, distance_command,
    destination_command, info_command,     generate_command, bench_command,
};

}  // namespace nvec::cli
