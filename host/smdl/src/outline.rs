//! Pictures of an assembly: its tree, and its links in Mermaid or DOT.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use wasmp_xml::{Diagnostics, printable};

use crate::link_base::LinkKind;
use crate::plan::{Place, Placement, Plan, Planner, Step, Target};

/// The instances and links of some documents. It needs neither models nor catalogues.
#[derive(Debug)]
pub struct Outline {
    /// The simulator is first, and parents come before their children.
    nodes: Vec<Node>,
    by_name: HashMap<(usize, String), usize>,
    edges: Vec<Edge>,
}

#[derive(Debug, Default)]
struct Node {
    name: String,
    /// Empty for a component that is only named by a path.
    model: String,
    container: String,
    children: Vec<usize>,
}

#[derive(Debug)]
struct Edge {
    from: usize,
    to: usize,
    label: String,
    /// How Mermaid and DOT draw this kind of link.
    style: (&'static str, &'static str),
}

const FIELD: (&str, &str) = ("-->", "solid");
const EVENT: (&str, &str) = ("-.->", "dashed");
const INTERFACE: (&str, &str) = ("==>", "bold");

impl Outline {
    /// The outline of an assembly, with its parameters' defaults and the files that it uses.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let (mut planner, mut problems) = (Planner::default(), Diagnostics::default());
        let file = planner.library.open(path.as_ref())?;
        let plan = planner.plan(&file, Placement::default(), &mut problems);
        if problems.errors() == 0 { Ok(Self::new([&plan])) } else { Err(problems) }
    }

    /// The outline of plans that apply in this order.
    #[doc(hidden)]
    pub fn new<'a>(plans: impl IntoIterator<Item = &'a Plan>) -> Self {
        let mut outline =
            Self { nodes: vec![Node::default()], by_name: HashMap::new(), edges: Vec::new() };
        plans.into_iter().for_each(|plan| outline.add(plan));
        outline
    }

    fn add(&mut self, plan: &Plan) {
        let mut places: Vec<(usize, Vec<&str>)> = Vec::new();
        for place in &plan.places {
            places.push(match place {
                Place::Simulator => (0, Vec::new()),
                Place::Instance(instance) => {
                    let parent = self.require(places[instance.parent.0].clone());
                    let node = self.require((parent, vec![&instance.name]));
                    self.nodes[node].model.clone_from(&instance.implementation);
                    self.nodes[node].container.clone_from(&instance.container);
                    (node, Vec::new())
                }
                Place::Path(target) => self.descend(&places, target),
            });
        }
        for step in &plan.steps {
            let Step::Link { owner, client, kind, .. } = step else { continue };
            let is_interface = matches!(kind, LinkKind::Interface(_));
            let [(from, source), (to, sink)] = [owner, client].map(|target| {
                let (node, mut rest) = self.descend(&places, target);
                // What follows the last known instance is a member, unless no instance is known.
                let components =
                    if is_interface { rest.len() } else { usize::from(node == 0).min(rest.len()) };
                let member = rest.split_off(components).join(".").replace(".[", "[");
                (self.require((node, rest)), member)
            });
            let mut edge =
                |from, to, label, style| self.edges.push(Edge { from, to, label, style });
            match kind {
                LinkKind::Field(_) => edge(from, to, format!("{source} → {sink}"), FIELD),
                LinkKind::Event(_) => edge(from, to, format!("{source} → {sink}"), EVENT),
                LinkKind::Interface(link) => {
                    edge(from, to, link.reference.clone(), INTERFACE);
                    link.back_reference
                        .iter()
                        .for_each(|back| edge(to, from, back.clone(), INTERFACE));
                }
            }
        }
    }

    /// The last known node on a path, and the names after it.
    fn descend<'a>(
        &self,
        places: &[(usize, Vec<&'a str>)],
        target: &'a Target,
    ) -> (usize, Vec<&'a str>) {
        let (mut node, mut rest) = places[target.from.0].clone();
        rest.extend(target.segments());
        while let Some(&child) =
            rest.first().and_then(|&name| self.by_name.get(&(node, name.into())))
        {
            node = child;
            rest.remove(0);
        }
        (node, rest)
    }

    /// The node that some names lead to, made if it is not there.
    fn require(&mut self, (start, names): (usize, Vec<&str>)) -> usize {
        names.into_iter().take(crate::limits::NESTING).fold(start, |parent, name| {
            *self.by_name.entry((parent, name.into())).or_insert_with(|| {
                let node = self.nodes.len();
                self.nodes.push(Node { name: name.into(), ..Node::default() });
                self.nodes[parent].children.push(node);
                node
            })
        })
    }

    /// The instances as an indented tree, each with its model and its container.
    pub fn tree(&self) -> String {
        let mut out = String::new();
        self.nodes[0].children.iter().for_each(|&root| self.branch(root, "", "", &mut out));
        out
    }

    fn branch(&self, node: usize, first: &str, indent: &str, out: &mut String) {
        let Node { name, model, container, children } = &self.nodes[node];
        let model = if model.is_empty() { String::new() } else { format!(": {model}") };
        let container =
            if container.is_empty() { String::new() } else { format!(" (in {container})") };
        _ = writeln!(out, "{first}{}", printable(&format!("{name}{model}{container}")));
        for (index, &child) in children.iter().enumerate() {
            let (first, rest) =
                if index + 1 == children.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.branch(child, &format!("{indent}{first}"), &format!("{indent}{rest}"), out);
        }
    }

    /// A Mermaid flowchart. Field links are plain, event links dotted, and interface links thick.
    pub fn mermaid(&self) -> String {
        let quote = |text: &str| -> String {
            let plain = |c: char| c.is_ascii_alphanumeric() || " _.:[]→".contains(c);
            text.chars()
                .map(|c| if plain(c) { c.into() } else { format!("#{};", u32::from(c)) })
                .collect()
        };
        let mut out = String::from("flowchart LR\n");
        self.nest(0, 1, &mut out, &|id, node| {
            let shape = format!("n{id}[\"{}<br>{}\"]", quote(&node.name), quote(&node.model));
            [format!("subgraph g{id}[\"{}\"]", quote(&node.name)), shape, "end".into()]
        });
        for Edge { from, to, label, style: (arrow, _) } in &self.edges {
            _ = writeln!(out, "  n{from} {arrow}|\"{}\"| n{to}", quote(label));
        }
        out
    }

    /// A Graphviz graph. Field links are plain, event links dashed, and interface links bold.
    pub fn dot(&self) -> String {
        let quote = |text: &str| {
            printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
        };
        let mut out = String::from("digraph assembly {\n  rankdir=LR;\n  node [shape=box];\n");
        self.nest(0, 1, &mut out, &|id, node| {
            let shape =
                format!("n{id} [label=\"{}\\n{}\"];", quote(&node.name), quote(&node.model));
            [format!("subgraph cluster{id} {{ label=\"{}\";", quote(&node.name)), shape, "}".into()]
        });
        for Edge { from, to, label, style: (_, style) } in &self.edges {
            _ = writeln!(out, "  n{from} -> n{to} [label=\"{}\", style={style}];", quote(label));
        }
        out + "}\n"
    }

    /// Writes the children of `parent`. `draw` gives the start of a group, a node, and the group's
    /// end.
    fn nest(
        &self,
        parent: usize,
        depth: usize,
        out: &mut String,
        draw: &dyn Fn(usize, &Node) -> [String; 3],
    ) {
        let indent = "  ".repeat(depth);
        for &id in &self.nodes[parent].children {
            let [start, shape, end] = draw(id, &self.nodes[id]);
            if self.nodes[id].children.is_empty() {
                _ = writeln!(out, "{indent}{shape}");
            } else {
                _ = writeln!(out, "{indent}{start}\n{indent}  {shape}");
                self.nest(id, depth + 1, out, draw);
                _ = writeln!(out, "{indent}{end}");
            }
        }
    }
}
