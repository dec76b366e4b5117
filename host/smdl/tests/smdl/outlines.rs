use wasmp_smdl::Outline;

use crate::support::folder;

fn outline(implementation: &str) -> Outline {
    let body = format!(
        r#"<Model Name="Bus" Implementation="{implementation}">
          <Model Name="Pack" Container="units" Implementation="p::Pack"><Model Name="Cell" Container="cells" Implementation="p::Cell"/></Model>
          <Model Name="Load" Container="units" Implementation="p::Load"/>
          <Link xsi:type="LinkBase:FieldLink"><OwnerPath>Pack/Cell.volts</OwnerPath><ClientPath>Load.lines[1]</ClientPath></Link>
          <Link xsi:type="LinkBase:EventLink"><OwnerPath>Pack.low</OwnerPath><ClientPath>shed</ClientPath></Link>
          <Link xsi:type="LinkBase:InterfaceLink"><OwnerPath>Load</OwnerPath><ClientPath>Pack</ClientPath><Reference>supply</Reference><BackReference>loads</BackReference></Link>
        </Model>"#
    );
    Outline::read(folder(&[("bus", "Assembly", &body)]).path().join("bus")).unwrap()
}

#[test]
fn the_tree_shows_models_and_containers() {
    let expected = "\
Bus: p::Bus
├─ Pack: p::Pack (in units)
│  └─ Cell: p::Cell (in cells)
└─ Load: p::Load (in units)
";
    assert_eq!(outline("p::Bus").tree(), expected);
}

#[test]
fn diagrams_show_each_link_between_its_instances() {
    let (mermaid, dot) = (outline("p::Bus").mermaid(), outline("p::Bus").dot());
    let links = r#"  n3 -->|"volts → lines[1]"| n4
  n2 -.->|"low → shed"| n1
  n4 ==>|"supply"| n2
  n2 ==>|"loads"| n4
"#;
    assert!(mermaid.contains(r#"n3["Cell<br>p::Cell"]"#) && mermaid.ends_with(links), "{mermaid}");
    assert!(dot.contains(r#"n2 -> n1 [label="low → shed", style=dashed];"#), "{dot}");
    assert_eq!(dot.matches(" -> ").count(), 4);
}

#[test]
fn text_from_a_file_stays_text() {
    let hostile = outline("&quot;]; &lt;script>\\&#x9b;");
    assert!(
        hostile.mermaid().contains("<br>#34;]#59; #60;script#62;#92;#155;\"]"),
        "{}",
        hostile.mermaid()
    );
    assert!(hostile.dot().contains(r#"\n\"]; <script>\\\\u{9b}"];"#), "{}", hostile.dot());
    assert!(!hostile.tree().contains('\u{9b}'));
}
