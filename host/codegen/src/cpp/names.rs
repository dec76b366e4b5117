//! Which types C++ has, and what they, their members and their files are called.
//!
//! Authors' files use these names, so a word that is added to a list here breaks their code.

use std::collections::{HashMap, HashSet};

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Platform, TypeKind};
use wasmp_types::Primitive;

use crate::Design;
use crate::files::FOLDER;
use crate::source::is_in;

/// The keywords since C++11, the namespaces that generated code uses, and likely macros of the C library.
const RESERVED: &str = "char8_t co_await co_return co_yield concept consteval constinit requires \
    typeof Smp std wasmp assert errno offsetof stderr stdin stdout \
    BIG_ENDIAN BUFSIZ BYTE_ORDER CHAR_BIT CHAR_MAX CHAR_MIN EBUSY EDOM EINVAL EIO EOF ERANGE ETIME \
    EXIT_FAILURE EXIT_SUCCESS INFINITY INT_MAX INT_MIN LITTLE_ENDIAN M_E M_PI NAME_MAX NAN NULL \
    PAGE_SIZE PATH_MAX RAND_MAX SEEK_CUR SEEK_END SEEK_SET SIZE_MAX TIME_UTC";

/// What a package or the C library has in the global namespace, and a catalogue might too.
const GLOBALS: &str = "Finalise Initialise abort access clock div exit exp free gamma index link log \
    main pipe rand random read remove round select signal sync system time tm write";

/// The members that a generated model or proxy has anyway.
const COMPONENT: &str = "AddMember Base CallOperation Configure Connect CreateRequest DeleteRequest \
    Disconnect GetContainer GetContainers GetDescription GetEntryPoint GetEntryPoints GetEventSink \
    GetEventSinks GetEventSource GetEventSources GetFailure GetFailures GetField GetFields GetName \
    GetOperations GetParent GetProperties GetReference GetReferences GetSimulator GetState GetUuid \
    Invoke IsFailed MakePrivate OnRequest Private Publish ReadProperty RemoveLinks WriteProperty self";

/// Those of a generated exception.
const EXCEPTION: &str = "Base GetDescription GetMessage GetName GetSender what";

/// Other names that the kit's classes bring into scope.
const INHERITED: &str = "Advance Apply As Component Exception Handler Kind List Model Name Number \
    Object Own Proxy Restore Service State Store Text TypeOf exception own";

/// The variables of generated functions.
const LOCALS: &str = "arguments description linkRegistry logger message name operation parent reader \
    receiver registry request result sender simulator target type value writer";

/// Standard types that the headers of the 2020 edition lack, or have only as a template.
const ABSENT: &str =
    "FieldUpdateKind ICollection LibraryLoadingFlag OperatorKind RequestType UuidBytes";

pub fn is_local(name: &str) -> bool {
    is_in(LOCALS, name)
}

pub struct Names<'a> {
    pub design: &'a Design,
    /// The qualified names of the standard's types.
    standard: HashSet<&'a str>,
    /// How many types, namespaces, members and parameters have each name.
    uses: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    pub fn new(design: &'a Design) -> Self {
        let (mut standard, mut uses) = (HashSet::new(), HashMap::new());
        for (_, entry) in design.all.types() {
            standard.extend(entry.is_standard.then_some(&*entry.name));
            for name in entry.name.split("::").chain(member_names(&entry.ty.kind)) {
                *uses.entry(name).or_default() += 1;
            }
        }
        Self { design, standard, uses }
    }

    /// Whether the SDK's headers stand for a type, even if it was read from a catalogue.
    pub fn is_provided(&self, id: TypeId) -> bool {
        let name = &*self.design[id].name;
        self.standard.contains(name)
            || name.starts_with("Smp::Attributes::")
            || matches!(self.design.kind(id), TypeKind::Primitive(_))
    }

    /// Whether the SDK has a header for one of the standard's types.
    pub fn is_in_sdk(&self, id: TypeId) -> bool {
        let ty = &self.design[id].ty;
        self.is_provided(id) && !ty.uuid.is_nil() && !is_in(ABSENT, &ty.named.name)
    }

    /// Whether a member or a parameter can have this type.
    pub fn is_mapped(&self, id: TypeId) -> bool {
        match self.design.kind(id) {
            TypeKind::Attribute(_) | TypeKind::Event(_) => false,
            TypeKind::Primitive(_) => self.design.is_data(id),
            // The standard's exceptions are only interfaces.
            kind if self.is_provided(id) => {
                self.is_in_sdk(id) && !matches!(kind, TypeKind::Exception(_))
            }
            TypeKind::Array(array) => self.is_mapped(self.design.target(&array.item)),
            TypeKind::ValueReference(it) => self.is_mapped(self.design.target(&it.ty)),
            TypeKind::Native(_) => !self.platforms(id).is_empty(),
            _ => true,
        }
    }

    /// The types that get a header.
    pub fn generated(&self) -> impl Iterator<Item = TypeId> {
        let all = self.design.all.types().map(|(id, _)| id);
        all.filter(|&id| self.is_mapped(id) && !self.is_provided(id))
    }

    /// A native type's mappings to C++: those with a condition, and then the default.
    pub fn platforms(&self, id: TypeId) -> Vec<&'a Platform> {
        let TypeKind::Native(native) = self.design.kind(id) else { return Vec::new() };
        let all =
            native.platforms.iter().filter(|it| it.name.starts_with("cpp") && !it.ty.is_empty());
        let (defaults, conditional): (Vec<_>, Vec<_>) = all.partition(|it| it.name == "cpp");
        conditional.into_iter().chain(defaults.into_iter().take(1)).collect()
    }

    /// The namespaces of a type, and then its name.
    fn path(&self, id: TypeId) -> Vec<String> {
        if let TypeKind::Primitive(_) = self.design.kind(id) {
            let primitive = self.design.all.primitive(id).unwrap_or(Primitive::None);
            return vec!["Smp".into(), primitive.type_name().into()];
        }
        let step = |(depth, name): (usize, &str)| match depth {
            0 if name == "Smp" => name.into(),
            _ => self.free(name, depth == 0 && is_in(GLOBALS, name)),
        };
        self.design[id].name.split("::").enumerate().map(step).collect()
    }

    pub fn name(&self, id: TypeId) -> String {
        self.path(id).pop().unwrap_or_default()
    }

    pub fn namespace(&self, id: TypeId) -> String {
        let path = self.path(id);
        path[..path.len() - 1].join("::")
    }

    /// A name beside the type `id`, as code in `namespace` says it: in full, unless nothing can hide it.
    pub fn beside(&self, id: TypeId, name: &str, namespace: &str) -> String {
        let (home, own) = (self.namespace(id), &*self.design[id].ty.named.name);
        let is_hidden = || {
            self.uses[own] > 1
                || own.starts_with("On")
                || [COMPONENT, EXCEPTION, INHERITED, LOCALS].iter().any(|list| is_in(list, own))
        };
        if self.is_provided(id) || namespace.is_empty() {
            format!("{home}::{name}")
        } else if home == namespace && (name != self.name(id) || !is_hidden()) {
            name.into()
        } else {
            format!("::{home}::{name}")
        }
    }

    /// A name that is none of C++'s. If `is_taken`, or if it was one, it is no catalogue's either.
    pub fn free(&self, name: &str, is_taken: bool) -> String {
        if !is_taken && !wasmp_types::is_cpp_keyword(name) && !is_in(RESERVED, name) {
            return name.into();
        }
        let mut longer = (1..).map(|count| name.to_owned() + &"_".repeat(count));
        longer.find(|name| !self.uses.contains_key(&**name)).unwrap_or_default()
    }

    /// A name that the generator makes up.
    pub fn made_up(&self, name: &str) -> String {
        self.free(name, self.uses.contains_key(name) || is_in(COMPONENT, name))
    }

    /// The name of a member. It is the same in every type that inherits it.
    pub fn member(&self, owner: TypeId, name: &str) -> String {
        let (design, kind) = (self.design, self.design.kind(owner));
        let inherits = |derived, base| design.all.lineage(derived).contains(&base);
        let mut namesakes = design.all.types().filter(|(_, entry)| entry.ty.named.name == name);
        let is_taken = namesakes.any(|(id, _)| inherits(id, owner) || inherits(owner, id))
            || kind.is_reference() && is_in(COMPONENT, name)
            || matches!(kind, TypeKind::Exception(_)) && is_in(EXCEPTION, name);
        self.free(name, is_taken)
    }

    /// The name of a member that is no function, and so cannot be an overload of one.
    pub fn variable(&self, owner: TypeId, name: &str) -> String {
        let property = name.strip_prefix("get_").or(name.strip_prefix("set_"));
        let lineage = self.design.all.lineage(owner);
        let mut properties = lineage.iter().flat_map(|&id| self.design.kind(id).features().1);
        if properties.any(|it| Some(&*it.named.name) == property) || is_in("Restore Store", name) {
            return self.free(name, true);
        }
        self.member(owner, name)
    }

    /// The function behind an entry point or an event sink.
    pub fn handler(&self, owner: TypeId, name: &str) -> String {
        let capital = name[..1].to_uppercase() + &name[1..];
        let is_ambiguous =
            capital != name && member_names(self.design.kind(owner)).contains(&&*capital);
        self.made_up(&if is_ambiguous { format!("On_{name}") } else { format!("On{capital}") })
    }

    pub fn proxy(&self, interface: TypeId) -> String {
        self.made_up(&format!("{}Proxy", self.name(interface)))
    }

    pub fn header(&self, id: TypeId) -> String {
        let (path, name) = (self.path(id).join("/"), self.name(id));
        if !self.is_provided(id) {
            format!("{FOLDER}/{path}.h")
        } else if matches!(self.design.kind(id), TypeKind::Primitive(_))
            || name == "PrimitiveTypeKind"
        {
            "Smp/PrimitiveTypes.h".into()
        } else {
            name.strip_suffix("Collection").map_or(format!("{path}.h"), |it| format!("Smp/I{it}.h"))
        }
    }

    pub fn proxy_header(&self, id: TypeId) -> String {
        format!("{FOLDER}/{}/{}.h", self.namespace(id).replace("::", "/"), self.proxy(id))
    }

    pub fn source(&self, id: TypeId) -> String {
        format!("{FOLDER}/{}.cpp", self.path(id).join("/"))
    }

    /// Where a type's behaviour is written.
    pub fn behaviour(&self, id: TypeId) -> String {
        format!("models/{}.cpp", self.path(id).join("/"))
    }
}

/// The names of a type's members and of their parameters.
fn member_names(kind: &TypeKind) -> Vec<&str> {
    let mut names = Vec::new();
    macro_rules! add {
        ($($members:expr),*) => {{ $(names.extend($members.iter().map(|it| &*it.named.name));)* }};
    }
    let (constants, properties, operations) = kind.features();
    add!(constants, properties, operations, kind.fields(), super::members::associations(kind));
    operations.iter().for_each(|operation| add!(operation.parameters));
    if let Some(it) = kind.component() {
        add!(it.entry_points, it.event_sinks, it.event_sources, it.containers, it.references);
    }
    names
}
