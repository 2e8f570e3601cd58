//! Slim's messages, typed.

use crate::edge::*;
use crate::reader::{Cursor, slimwire_item, slimwire_list};
use crate::result::*;
use crate::text::*;
use slimwire_core::slim::{self, Control, Exception, Instruction, Operation, Reply, Version};

/// What an instruction asks for: one of the `SLIMWIRE_OPERATION_` constants.
pub type slimwire_operation = u32;
/// Adds the path `name`.
pub const SLIMWIRE_OPERATION_IMPORT: slimwire_operation = 0;
/// Makes `instance` of the class `name`.
pub const SLIMWIRE_OPERATION_MAKE: slimwire_operation = 1;
/// Calls the method `name` of `instance`.
pub const SLIMWIRE_OPERATION_CALL: slimwire_operation = 2;
/// Calls, and keeps the result in `symbol`.
pub const SLIMWIRE_OPERATION_CALL_AND_ASSIGN: slimwire_operation = 3;
/// Keeps its one argument in `symbol`.
pub const SLIMWIRE_OPERATION_ASSIGN: slimwire_operation = 4;

/// An instruction without its arguments. What its operation does not use is empty.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_instruction {
    /// What its reply will carry.
    pub id: slimwire_text,
    /// The symbol to assign.
    pub symbol: slimwire_text,
    /// The instance to make or call.
    pub instance: slimwire_text,
    /// The path, class or method.
    pub name: slimwire_text,
    /// What it asks for.
    pub operation: slimwire_operation,
}

impl slimwire_instruction {
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(crate) unsafe fn read<'a>(this: *const Self) -> Answer<(&'a str, Operation<'a>)> {
        // SAFETY: the caller keeps the header's rules.
        let (kind, id, symbol, instance, name) = unsafe {
            let given = input(this)?;
            (
                given.operation,
                given.id.str()?,
                given.symbol.str()?,
                given.instance.str()?,
                given.name.str()?,
            )
        };
        let operation = match kind {
            SLIMWIRE_OPERATION_IMPORT => Operation::Import { path: name },
            SLIMWIRE_OPERATION_MAKE => Operation::Make { instance, class: name },
            SLIMWIRE_OPERATION_CALL => Operation::Call { instance, method: name },
            SLIMWIRE_OPERATION_CALL_AND_ASSIGN => {
                Operation::CallAndAssign { symbol, instance, method: name }
            }
            SLIMWIRE_OPERATION_ASSIGN => Operation::Assign { symbol },
            _ => return Err(Stop::BAD_ARGUMENT),
        };
        Ok((id, operation))
    }
}

/// How an exception stops or skips the test: one of the `SLIMWIRE_CONTROL_` constants. All but none end the
/// batch.
pub type slimwire_control = u32;
/// An ordinary failure.
pub const SLIMWIRE_CONTROL_NONE: slimwire_control = 0;
/// Stops the test page.
pub const SLIMWIRE_CONTROL_STOP_TEST: slimwire_control = 1;
/// Stops the suite.
pub const SLIMWIRE_CONTROL_STOP_SUITE: slimwire_control = 2;
/// Ignores the rest of the script table.
pub const SLIMWIRE_CONTROL_IGNORE_SCRIPT_TEST: slimwire_control = 3;
/// Ignores the rest of the test page.
pub const SLIMWIRE_CONTROL_IGNORE_ALL_TESTS: slimwire_control = 4;

pub(crate) fn control_number(control: Option<Control>) -> slimwire_control {
    Control::ALL
        .iter()
        .position(|&known| Some(known) == control)
        .map_or(SLIMWIRE_CONTROL_NONE, |index| index as u32 + 1)
}

pub(crate) fn exception<'a>(
    control: slimwire_control,
    message: &'a str,
    detail: &'a str,
) -> Answer<Exception<'a>> {
    let control = control
        .checked_sub(1)
        .map(|index| Control::ALL.get(index as usize).copied().ok_or(Stop::BAD_ARGUMENT));
    Ok(Exception::new(message).with_control(control.transpose()?).with_detail(detail))
}

/// What came of an instruction: one of the `SLIMWIRE_ANSWER_` constants.
pub type slimwire_answer = u32;
/// Text or a list.
pub const SLIMWIRE_ANSWER_VALUE: slimwire_answer = 0;
/// The method returns nothing.
pub const SLIMWIRE_ANSWER_VOID: slimwire_answer = 1;
/// It failed.
pub const SLIMWIRE_ANSWER_EXCEPTION: slimwire_answer = 2;

/// One reply of a batch.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_reply {
    /// The value. For an exception, all after its tags.
    pub value: slimwire_item,
    /// The id of its instruction.
    pub id: slimwire_text,
    /// An exception's text in `message:<<...>>`.
    pub message: slimwire_text,
    /// What came of it.
    pub answer: slimwire_answer,
    /// How an exception stops or skips the test.
    pub control: slimwire_control,
}

impl From<Reply<'static>> for slimwire_reply {
    fn from(reply: Reply<'static>) -> Self {
        let (answer, value, exception) = match reply.answer {
            slim::Answer::Value(item) => (SLIMWIRE_ANSWER_VALUE, item.into(), Exception::default()),
            slim::Answer::Exception(exception) => {
                (SLIMWIRE_ANSWER_EXCEPTION, slim::Arg::Text(exception.detail).into(), exception)
            }
            _ => (SLIMWIRE_ANSWER_VOID, slim::Arg::Text("").into(), Exception::default()),
        };
        Self {
            value,
            id: reply.id.into(),
            message: exception.message.unwrap_or("").into(),
            answer,
            control: control_number(exception.control),
        }
    }
}

/// Whether a payload is `bye`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_is_bye(payload: slimwire_text) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { payload.bytes() }.is_ok_and(slim::is_bye)
}

/// Reads the payload of a greeting.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_greeting_parse(
    payload: slimwire_text,
    major: *mut u8,
    minor: *mut u8,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let version = Version::parse(payload.bytes()?)?;
        let minor = output(minor)?;
        give(major, version.major).map(|()| _ = minor.write(version.minor))
    })
}

/// Reads an item of a batch.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_instruction_parse(
    item: *const slimwire_item,
    instruction: *mut slimwire_instruction,
    args: *mut slimwire_list,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let read = Instruction::parse(slimwire_item::wire(item)?.unwrap_or_default())?;
        let args = output(args)?;
        let (operation, words) = match read.operation {
            Operation::Import { path } => (SLIMWIRE_OPERATION_IMPORT, ["", "", path]),
            Operation::Make { instance, class } => (SLIMWIRE_OPERATION_MAKE, ["", instance, class]),
            Operation::Call { instance, method } => {
                (SLIMWIRE_OPERATION_CALL, ["", instance, method])
            }
            Operation::CallAndAssign { symbol, instance, method } => {
                (SLIMWIRE_OPERATION_CALL_AND_ASSIGN, [symbol, instance, method])
            }
            Operation::Assign { symbol } => (SLIMWIRE_OPERATION_ASSIGN, [symbol, "", ""]),
            _ => return Err(Stop::code(SLIMWIRE_BAD_INSTRUCTION)),
        };
        let [symbol, instance, name] = words.map(Into::into);
        give(
            instruction,
            slimwire_instruction { id: read.id.into(), symbol, instance, name, operation },
        )?;
        args.write(Cursor::Wire(read.args).into());
        Ok(())
    })
}

/// Reads an item of a batch of replies.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_reply_parse(
    item: *const slimwire_item,
    reply: *mut slimwire_reply,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        give(reply, Reply::parse(slimwire_item::wire(item)?.unwrap_or_default())?.into())
    })
}

/// The control that an exception class such as `MyStopTestException` stands for.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_control_from_class_name(name: slimwire_text) -> slimwire_control {
    // SAFETY: the caller keeps the header's rules.
    control_number(unsafe { name.str() }.ok().and_then(Control::from_class_name))
}
