//! The first step of a call: which of a class's members a name and its arguments mean.

use super::names::Closeness;
use super::{Kind, Naming};
use crate::slim::{Arg, Args};
use crate::text::spell_integer;
use core::ops::RangeInclusive;

/// What a member does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    /// It makes an object. Its name does not count.
    Constructor,
    /// It is called.
    Method,
    /// It reads a property.
    Getter,
    /// It assigns a property.
    Setter,
}

/// What a host says about one member of a class.
pub trait Member {
    /// Its name in the host's language, in UTF-8.
    fn name(&self) -> &[u8];

    /// What it does.
    fn role(&self) -> Role;

    /// Whether it needs no instance.
    fn is_static(&self) -> bool;

    /// How many arguments it takes. The range ends at `usize::MAX` if there is no limit.
    fn counts(&self) -> RangeInclusive<usize>;

    /// The type of a parameter. A language without types has only text.
    fn parameter(&self, _index: usize) -> Kind {
        Kind::Text
    }
}

impl<M: Member> Member for &M {
    #[inline(always)]
    fn name(&self) -> &[u8] {
        M::name(self)
    }

    #[inline(always)]
    fn role(&self) -> Role {
        M::role(self)
    }

    #[inline(always)]
    fn is_static(&self) -> bool {
        M::is_static(self)
    }

    #[inline(always)]
    fn counts(&self) -> RangeInclusive<usize> {
        M::counts(self)
    }

    #[inline(always)]
    fn parameter(&self, index: usize) -> Kind {
        M::parameter(self, index)
    }
}

/// How a call reaches a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// To make an instance.
    Construct,
    /// Through an object: an instance, a system under test or a library. As in Java, this finds
    /// static members too.
    Instance,
    /// By the name of the class, as in `Class.method`.
    Static,
}

/// A call that is looking for its member.
///
/// ```
/// use slimwire_core::slim::Args;
/// use slimwire_core::slim::call::{Call, Member, Naming, Role, Route};
///
/// struct Method(&'static str);
///
/// impl Member for Method {
///     fn name(&self) -> &[u8] { self.0.as_bytes() }
///     fn role(&self) -> Role { Role::Method }
///     fn is_static(&self) -> bool { false }
///     fn counts(&self) -> std::ops::RangeInclusive<usize> { 0..=0 }
/// }
///
/// let methods = [Method("open_till"), Method("go_to_store")];
/// let call = Call::new(Route::Instance, "goToStore", Args::default(), Naming::SnakeCase);
/// let (index, _) = call.candidates(methods.iter()).next().unwrap();
/// assert_eq!(index, 1);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    route: Route,
    name: &'a str,
    args: Args<'a>,
    count: usize,
    naming: Naming,
}

/// How well a member fits a call. The least is the best, and earlier fields weigh more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    closeness: Closeness,
    /// Java prefers the constructor that converts the most arguments.
    text_parameters: usize,
    /// Java reads any text as a boolean, so that conversion says nothing about what was meant.
    reads_any_text_as_bool: bool,
    unused_parameters: usize,
    is_property: bool,
    index: usize,
}

impl Rank {
    /// Whether no later member can fit better.
    #[inline(always)]
    fn is_perfect(self) -> bool {
        self.closeness == Closeness::Same
            && self.text_parameters == 0
            && !self.reads_any_text_as_bool
            && self.unused_parameters == 0
            && !self.is_property
    }
}

impl<'a> Call<'a> {
    /// A call of the member `name`, which for a constructor is empty.
    #[inline]
    pub fn new(route: Route, name: &'a str, args: Args<'a>, naming: Naming) -> Self {
        Self { route, name, args, count: args.len(), naming }
    }

    /// The same for a language without types, where only the number of arguments counts.
    pub fn counted(route: Route, name: &'a str, count: usize, naming: Naming) -> Self {
        Self { count, ..Self::new(route, name, Args::default(), naming) }
    }

    /// The members that the call may mean, each with its index, the best first.
    ///
    /// The host calls the first whose arguments all convert. If none does, it reports the first
    /// refusal. Of two members that fit equally, the earlier one in `members` comes first,
    /// so list static members last.
    #[inline(always)]
    pub fn candidates<M: Member>(
        self,
        members: impl Iterator<Item = M> + Clone,
    ) -> impl Iterator<Item = (usize, M)> {
        let mut previous = None;
        core::iter::from_fn(
            #[inline(always)]
            move || {
                let mut best: Option<(Rank, M)> = None;
                for (index, member) in members.clone().enumerate() {
                    if let Some(rank) = self.rank(&member, index)
                        && previous.is_none_or(|previous| rank > previous)
                        && best.as_ref().is_none_or(|(best, _)| rank < *best)
                    {
                        best = Some((rank, member));
                        if rank.is_perfect() {
                            break;
                        }
                    }
                }
                let (rank, member) = best?;
                previous = Some(rank);
                Some((rank.index, member))
            },
        )
    }

    #[inline(always)]
    fn rank(&self, member: &impl Member, index: usize) -> Option<Rank> {
        let counts = member.counts();
        if !counts.contains(&self.count) {
            return None;
        }
        let role = member.role();
        let closeness = match (self.route, role) {
            (Route::Construct, Role::Constructor) => Closeness::Same,
            (Route::Construct, _) | (_, Role::Constructor) => return None,
            (Route::Static, _) if !member.is_static() => return None,
            _ => self.naming.compare(member.name(), role, self.name)?,
        };
        let mut rank = Rank {
            closeness,
            text_parameters: 0,
            reads_any_text_as_bool: false,
            unused_parameters: counts.end() - self.count,
            is_property: role > Role::Method,
            index,
        };
        if self.naming == Naming::FitSharp {
            // fitSharp takes the first member with the right number of parameters, whatever their
            // types.
            let unused_parameters = rank.unused_parameters.min(1);
            return Some(Rank { unused_parameters, is_property: false, ..rank });
        }
        for position in 0..self.count {
            match member.parameter(position) {
                Kind::Text if role == Role::Constructor => rank.text_parameters += 1,
                Kind::Bool => rank.reads_any_text_as_bool |= !self.is_truth_value(position),
                _ => {}
            }
        }
        Some(rank)
    }

    fn is_truth_value(&self, position: usize) -> bool {
        let mut args = self.args;
        let Some(Arg::Text(text) | Arg::Object { text, .. }) = args.nth(position) else {
            return false;
        };
        ["true", "false", "yes", "no"].iter().any(|word| word.eq_ignore_ascii_case(text))
    }
}

/// Hands `put` what the reply to a missing method lists: a line such as `setCash[1]` for each
/// member but the constructors, sorted by name.
#[inline(always)]
pub fn list_members<M: Member>(
    members: impl Iterator<Item = M> + Clone,
    naming: Naming,
    put: &mut dyn FnMut(&str),
) {
    fn key(member: &impl Member) -> (&[u8], usize) {
        (member.name(), *member.counts().start())
    }
    let mut previous: Option<M> = None;
    loop {
        let later = members.clone().filter(|member| {
            member.role() != Role::Constructor
                && previous.as_ref().is_none_or(|previous| key(member) > key(previous))
        });
        let Some(next) = later.min_by(|one, other| key(one).cmp(&key(other))) else {
            return;
        };
        put(if previous.is_some() { "\n" } else { "" });
        naming.spell(next.name(), next.role(), put);
        spell_counts(next.counts(), put);
        previous = Some(next);
    }
}

/// `[1]`, `[1 to 3]` or `[1 or more]`.
fn spell_counts(counts: RangeInclusive<usize>, put: &mut dyn FnMut(&str)) {
    let (fewest, most) = counts.into_inner();
    put("[");
    spell_integer(fewest as i64, put);
    if most == usize::MAX {
        put(" or more");
    } else if most > fewest {
        put(" to ");
        spell_integer(most as i64, put);
    }
    put("]");
}
