! Regions and rules whose whole state is one allocatable array, an image, which the C library reads as it would a handle.
!
! Fortran copies and ends objects without telling their type: in array constructors, sections, source= and OpenMP's
! clauses. With such an array, and no finaliser, each of those is right. A call fills a draft that the library lends,
! and then stores it. Defined assignment is for scalars only, since an elemental one never reallocates its left side.
module sbc_images
  use, intrinsic :: iso_c_binding, only: c_associated, c_int32_t, c_int64_t, c_loc, c_null_ptr, c_ptr
  use sbc_c
  use sbc_errors, only: outcome
  implicit none
  private
  public :: image_handle, new_draft, store_draft, copy_image, free_image

  ! The entries of an image that are 0 while it is unset, and its length in use.
  integer, parameter :: tag = 1, length = 2

contains

  ! NULL if the object is unset.
  type(c_ptr) function image_handle(image)
    integer(c_int64_t), allocatable, intent(in), target :: image(:)
    image_handle = c_null_ptr
    if (.not. allocated(image)) return
    if (image(tag) /= 0) image_handle = c_loc(image)
  end function image_handle

  ! NULL after a failure. With `keep`, it starts with the image's contents.
  type(c_ptr) function new_draft(kind, image, problem, keep) result(draft)
    integer(c_int32_t), value :: kind
    integer(c_int64_t), allocatable, intent(in) :: image(:)
    type(outcome), intent(inout) :: problem
    logical, intent(in), optional :: keep
    integer(c_int32_t) :: kept
    draft = c_null_ptr
    if (problem%status /= SBC_OK) return
    kept = 0
    if (present(keep)) kept = merge(1_c_int32_t, 0_c_int32_t, keep)
    draft = sbc_image_draft(kind, image_handle(image), kept)
    if (.not. c_associated(draft)) call problem%allocation(1)
  end function new_draft

  ! Gives the draft back. After a failure the image is unset, but keeps its memory.
  subroutine store_draft(kind, draft, image, problem)
    integer(c_int32_t), value :: kind
    type(c_ptr), value :: draft
    integer(c_int64_t), allocatable, intent(inout) :: image(:)
    type(outcome), intent(inout) :: problem
    integer(c_int64_t) :: needed, capacity
    do while (problem%status == SBC_OK)
      capacity = 0
      if (allocated(image)) then
        capacity = size(image, kind=c_int64_t)
        needed = sbc_image_store(kind, draft, capacity, image)
      else
        needed = sbc_image_store(kind, draft, capacity)
      end if
      if (needed <= capacity) return
      call reallocate(image, max(needed, capacity + capacity / 2), problem)
    end do
    call sbc_image_drop(kind, draft)
    if (allocated(image)) image(tag) = 0
  end subroutine store_draft

  subroutine reallocate(image, capacity, problem)
    integer(c_int64_t), allocatable, intent(out) :: image(:)
    integer(c_int64_t), intent(in) :: capacity
    type(outcome), intent(inout) :: problem
    integer :: stat
    allocate (image(capacity), stat=stat)
    call problem%allocation(stat)
  end subroutine reallocate

  ! Assignment, which has no way to report a failure but to stop.
  subroutine copy_image(to, from)
    integer(c_int64_t), allocatable, intent(inout) :: to(:)
    integer(c_int64_t), allocatable, intent(in) :: from(:)
    type(outcome) :: problem
    logical :: fits
    if (.not. c_associated(image_handle(from))) then
      if (allocated(to)) to(tag) = 0
    else if (.not. c_associated(image_handle(from), image_handle(to))) then
      fits = allocated(to)
      if (fits) fits = size(to, kind=c_int64_t) >= from(length)
      if (.not. fits) call reallocate(to, from(length), problem)
      call problem%report('assignment')
      to(:from(length)) = from(:from(length))
    end if
  end subroutine copy_image

  subroutine free_image(kind, image)
    integer(c_int32_t), value :: kind
    integer(c_int64_t), allocatable, intent(inout) :: image(:)
    call sbc_image_forget(kind, image_handle(image))
    if (allocated(image)) deallocate (image)
  end subroutine free_image
end module sbc_images
