//! SMP exceptions, as values (5.1.5).

use std::fmt;

/// The result of anything that can throw an SMP exception.
pub type Result<T = (), E = Exception> = std::result::Result<T, E>;

/// What went wrong: every exception of the 2020 and 2025 editions, wasmp's own, or a model's.
#[derive(Clone, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString, strum::EnumIter)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the standard defines these names")]
#[rustfmt::skip]
pub enum ExceptionKind {
    CannotDelete, CannotRemove, CannotRestore, CannotStore, ContainerFull,
    DuplicateLiteral, DuplicateName, DuplicateUuid,
    EntryPointAlreadySubscribed, EntryPointNotSubscribed,
    EventSinkAlreadySubscribed, EventSinkNotSubscribed,
    FieldAlreadyConnected, FieldNotConnected, FileNotFound,
    InvalidAccess, InvalidAnyType, InvalidArrayIndex, InvalidArrayItemType, InvalidArraySize,
    InvalidArrayValue, InvalidComponentState, InvalidCycleTime, InvalidEventId, InvalidEventName,
    InvalidEventSink, InvalidEventTime, InvalidFieldName, InvalidFieldType, InvalidFieldValue,
    InvalidFile, InvalidLibrary, InvalidObjectName, InvalidObjectType, InvalidOperationName,
    InvalidParameterCount, InvalidParameterDirection, InvalidParameterIndex, InvalidParameterType,
    InvalidParameterValue, InvalidParent, InvalidPrimitiveType, InvalidPropertyValue,
    InvalidReturnValue, InvalidSimulationTime, InvalidSimulatorState, InvalidSmpVersion,
    InvalidTarget, InvalidType, LibraryNotFound, NoDynamicInvocation, NotContained, NotReferenced,
    ReferenceFull, TypeAlreadyRegistered, TypeNotRegistered, VoidOperation,
    /// A path or a handle names nothing, where the standard would return a null pointer.
    NotFound,
    /// The package's trust level forbids the call.
    NotPermitted,
    /// A limit was reached, such as the depth of nested calls.
    LimitExceeded,
    /// The package that was called has trapped.
    Fault,
    /// An exception that a model defines. [`named`](Self::named) makes one, so that a name has one
    /// kind even if it is predefined later.
    #[strum(default)]
    #[non_exhaustive]
    Custom(String),
}

impl ExceptionKind {
    /// Every kind but [`Custom`](Self::Custom).
    pub fn predefined() -> impl Iterator<Item = Self> {
        <Self as strum::IntoEnumIterator>::iter().filter(|kind| !matches!(kind, Self::Custom(_)))
    }

    /// The kind called `name`: a predefined one if there is one, else [`Custom`](Self::Custom).
    pub fn named(name: &str) -> Self {
        name.parse().unwrap_or_else(|_| Self::Custom(name.into()))
    }

    /// An exception of this kind.
    pub fn with(self, message: impl fmt::Display) -> Exception {
        Exception::new(self, message)
    }
}

/// An SMP exception.
#[derive(Clone, PartialEq, Eq)]
pub struct Exception(Box<Parts>);

#[derive(Clone, PartialEq, Eq)]
struct Parts {
    kind: ExceptionKind,
    message: String,
    description: String,
    sender: String,
}

impl Exception {
    /// An exception with no sender yet. The simulator fills that in as it leaves a model.
    #[cold]
    pub fn new(kind: ExceptionKind, message: impl fmt::Display) -> Self {
        let (description, sender) = Default::default();
        Self(Box::new(Parts { kind, message: message.to_string(), description, sender }))
    }

    /// Says what exceptions of this kind mean in general.
    #[must_use]
    pub fn described(mut self, description: impl Into<String>) -> Self {
        self.0.description = description.into();
        self
    }

    /// Names the object that threw, unless one is named already.
    #[must_use]
    pub fn sent_by(mut self, path: impl Into<String>) -> Self {
        if self.0.sender.is_empty() {
            self.0.sender = path.into();
        }
        self
    }

    /// What went wrong. It prints as the exception's name.
    pub fn kind(&self) -> &ExceptionKind {
        &self.0.kind
    }

    /// What happened this time.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What exceptions of this kind mean. It may be empty.
    pub fn description(&self) -> &str {
        &self.0.description
    }

    /// The path of the object that threw. It may be empty.
    pub fn sender(&self) -> &str {
        &self.0.sender
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sender() {
            "" => write!(f, "{}: {}", self.kind(), self.message()),
            sender => write!(f, "{} in {sender}: {}", self.kind(), self.message()),
        }
    }
}

impl fmt::Debug for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Exception {}
