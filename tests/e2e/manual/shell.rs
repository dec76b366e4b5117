//! As much of a shell's syntax as the manual uses.

/// The lines that are not blank, each joined with those that continue it.
pub fn lines(script: &str) -> Vec<String> {
    let joined = script.replace("\\\n", " ");
    joined.lines().map(str::trim).filter(|line| !line.is_empty()).map(Into::into).collect()
}

/// The words of each command in a line, with no redirections.
pub fn commands(line: &str) -> Vec<Vec<String>> {
    if let Some(start) = line.rfind("$(").or(line.rfind("<(")) {
        let (inner, rest) = line[start + 2..].split_once(')').expect("the bracket is closed");
        return [commands(inner), commands(&format!("{}result{rest}", &line[..start]))].concat();
    }
    let words = shlex::split(line).unwrap_or_else(|| panic!("a quote is left open in: {line}"));
    let commands = words.split(|word| matches!(&**word, "&&" | "||" | "|" | ";"));
    let commands = commands.map(|words| {
        let words = words.iter().skip_while(|word| word.contains('='));
        words.take_while(|word| !word.starts_with(['<', '>'])).cloned().collect::<Vec<_>>()
    });
    commands.filter(|words| !words.is_empty()).collect()
}
