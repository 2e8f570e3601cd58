//! `slimwire completions` and `slimwire manual`, which are generated from the command's definition.

use anyhow::Result;
use clap::Command;
use clap_mangen::Man;
use std::io::{self, Write};

pub fn completions(shell: clap_complete::Shell, mut command: Command) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "slimwire", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// One page, with a section for each subcommand.
pub fn manual(command: Command) -> Result<()> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let out = &mut io::stdout();
    let whole = Man::new(command.clone());
    whole.render_title(out)?;
    whole.render_name_section(out)?;
    whole.render_synopsis_section(out)?;
    whole.render_description_section(out)?;
    for verb in command.get_subcommands() {
        let part = Man::new(verb.clone());
        let mut text = Vec::new();
        part.render_synopsis_section(&mut text)?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        let text = String::from_utf8(text)?.replace(".SH ", ".SS ");
        write!(out, ".SH {}\n{text}", verb.get_name().to_uppercase())?;
    }
    Ok(())
}
